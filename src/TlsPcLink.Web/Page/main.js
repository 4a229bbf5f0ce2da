// Starts the views, and keeps them up to date with the printer.
import { call, printerId } from "./shared/api.js";
import { actOnce } from "./shared/once.js";
import { follow } from "./shared/follow.js";
import { dotSize, find } from "./shared/dom.js";
import { updateInbox } from "./labels/inbox.js";
import { noteUncertain } from "./labels/uncertain.js";
import { updatePlayground } from "./playground/playground.js";
import { showOffline, showPrinter } from "./printer/printer.js";
import { refreshPrinters } from "./printer/printers.js";
import { startRoutes } from "./routes.js";
import { keep, recall } from "./shared/store.js";
import { toast } from "./shared/toast.js";
import { noteErrors } from "./shared/unseen.js";
import { showAddresses } from "./labels/welcome.js";
import { refreshWire } from "./wire/wire.js";

const html = document.documentElement;

let isOnline = false;
let wasEverOnline = false;
let lastReason = "";

function fitDots() {
  html.style.setProperty("--dot", `${dotSize()}px`);
}

function switchTheme() {
  const isSystemDark = matchMedia("(prefers-color-scheme: dark)").matches;
  const isDark = html.dataset.theme ? html.dataset.theme === "dark" : isSystemDark;
  html.dataset.theme = isDark ? "light" : "dark";
  keep("localStorage", "theme", html.dataset.theme);
}

/** @param {import("./shared/api.js").Refusal} reason */
function statusOf(reason) {
  if (reason.status === 404 && printerId) {
    return wasEverOnline ? "This printer has ended" : "There is no such printer";
  }
  return reason.isDenied ? "Access is refused" : "Reconnecting…";
}

// No event tells of a made printer, and a tab in the background gets no events at all.
async function glance() {
  try {
    if (document.hidden) {
      noteErrors(await call("GET", "jobs", { query: { limit: 1 } }));
    } else {
      await refreshPrinters(wasEverOnline);
    }
  } catch {
    // The status tells of an outage.
  }
  setTimeout(glance, 2000);
}

html.dataset.theme = recall("localStorage", "theme") ?? "";
find("theme").onclick = switchTheme;
addEventListener("resize", fitDots);
fitDots();
actOnce();
startRoutes();
glance();
follow({
  lost(reason) {
    isOnline = false;
    showOffline(statusOf(reason));
    if (reason.isDenied && reason.message !== lastReason) {
      toast(reason);
    }
    lastReason = reason.message;
  },
  printer(state) {
    noteUncertain(state);
    showPrinter(state);
    showAddresses(state.lines);
    updateInbox(state.list);
    refreshWire();
    updatePlayground(state, !isOnline);
    isOnline = true;
    wasEverOnline = true;
    lastReason = "";
  },
});
