// The address says what is shown: #labels, #job/3, #earlier, #wire, #playground or #printer. #label/7 opens the
// inspector over the view that was there.
import { find } from "./dom.js";
import { openInInbox } from "./inbox.js";
import { closeInspector, inspectNumber, startInspector } from "./inspector.js";
import { openInPlayground, showPlayground } from "./playground.js";
import { markAllSeen } from "./unseen.js";
import { refreshWire } from "./wire.js";

const tabs = /** @type {HTMLAnchorElement[]} */ ([...document.querySelectorAll("nav a")]);

/** The address of the view under the inspector. It is empty if the page was opened on a label. */
let beneath = "";

export function startRoutes() {
  addEventListener("hashchange", followAddress);
  startInspector({
    close: leaveLabel,
    edit(job, media) {
      openInPlayground(job, media);
      location.hash = "#playground";
    },
  });
  tabs[0].onclick = markAllSeen;
  skip("skip-to-view", () => find("views"));
  skip("skip-to-printer", () => {
    if (!find("pause").checkVisibility()) {
      history.pushState(null, "", "#printer");
      followAddress();
    }
    return find("pause");
  });
  showView("labels");
  followAddress();
}

async function followAddress() {
  const [, name, number = ""] = /^#?([a-z]*)(?:\/(\d+))?/.exec(location.hash) ?? [];
  if (name === "label") {
    if (!(await inspectNumber(number || "0"))) {
      leaveLabel();
    }
    return;
  }
  beneath = location.hash || "#labels";
  closeInspector();
  showView(name);
  if (document.body.dataset.view === "labels") {
    openInInbox(name === "earlier" ? name : number);
  }
  if (name === "wire") {
    markAllSeen();
  }
}

/** @param {string} name */
function showView(name) {
  const current = tabs.find((tab) => tab.hash === `#${name}`) ?? tabs[0];
  tabs.forEach((tab) => (tab.ariaCurrent = tab === current ? "page" : null));
  document.body.dataset.view = current.hash.slice(1);
  refreshWire();
  showPlayground();
}

function leaveLabel() {
  if (location.hash.startsWith("#label/")) {
    location.replace(beneath || "#labels");
  }
}

/**
 * A skip link must not change the address, which would change the view.
 * @param {string} id
 * @param {() => HTMLElement} findTarget
 */
function skip(id, findTarget) {
  find(id).onclick = (event) => {
    event.preventDefault();
    findTarget().focus();
  };
}
