// The address says what is shown: #labels, #job/3, #earlier, #wire, #wire/5/120 for a connection and an offset,
// #playground or #printer. #label/7 opens the inspector over the view that was there.
import { find } from "./shared/dom.js";
import { openInInbox } from "./labels/inbox.js";
import { startJobPage } from "./labels/job-page.js";
import { closeInspector, inspectNumber, startInspector } from "./inspector/inspector.js";
import { openInPlayground, showPlayground } from "./playground/playground.js";
import { markAllSeen } from "./shared/unseen.js";
import { refreshWire, turnWireTo } from "./wire/wire.js";

const tabs = /** @type {HTMLAnchorElement[]} */ ([...document.querySelectorAll("nav a")]);

/** The address of the view under the inspector. */
let beneath = "#labels";
let isOnView = false;
let wasOpenedFromView = false;

export function startRoutes() {
  addEventListener("hashchange", followAddress);
  startInspector({ close: leaveLabel, edit });
  startJobPage(edit);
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

/** @param {string} job */
function edit(job) {
  openInPlayground(job, "");
  location.hash = "#playground";
}

async function followAddress() {
  const [, name, number = "", offset = "0"] = /^#?([a-z]*)(?:\/(\d+))?(?:\/(\d+))?/.exec(location.hash) ?? [];
  wasOpenedFromView = isOnView;
  isOnView = name !== "label";
  if (!isOnView) {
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
    turnWireTo(number, Number(offset));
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
  if (!location.hash.startsWith("#label/")) {
    return;
  }

  // Going back leaves no second entry of the view in the browser's history.
  if (wasOpenedFromView) {
    history.back();
  } else {
    location.replace(beneath);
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
