// Starts the views, and keeps them up to date with the printer.
import { call } from "./shared/api.js";
import { follow } from "./shared/follow.js";
import { dotSize, find } from "./shared/dom.js";
import { updateInbox } from "./labels/inbox.js";
import { noteUncertain } from "./labels/uncertain.js";
import { updatePlayground } from "./playground/playground.js";
import { showOffline, showPrinter } from "./printer/printer.js";
import { refreshPrinters } from "./printer/printers.js";
import { startRoutes } from "./routes.js";
import { keep, recall } from "./shared/store.js";
import { noteErrors } from "./shared/unseen.js";
import { showAddresses } from "./labels/welcome.js";
import { refreshWire } from "./wire/wire.js";

const html = document.documentElement;

let hasEnded = false;
let isOnline = false;

function fitDots() {
  html.style.setProperty("--dot", `${dotSize()}px`);
}

function switchTheme() {
  const isSystemDark = matchMedia("(prefers-color-scheme: dark)").matches;
  const isDark = html.dataset.theme ? html.dataset.theme === "dark" : isSystemDark;
  html.dataset.theme = isDark ? "light" : "dark";
  keep("localStorage", "theme", html.dataset.theme);
}

// No event tells of a made printer, and a tab in the background gets no events at all.
async function glance() {
  try {
    if (document.hidden) {
      noteErrors(await call("GET", "jobs", { query: { limit: 1 } }));
    } else {
      hasEnded = await refreshPrinters();
    }
  } catch {
    hasEnded = false;
  }
  setTimeout(glance, 2000);
}

html.dataset.theme = recall("localStorage", "theme") ?? "";
find("theme").onclick = switchTheme;
addEventListener("resize", fitDots);
fitDots();
startRoutes();
glance();
follow({
  lost() {
    isOnline = false;
    showOffline(hasEnded ? "This printer has ended" : "Reconnecting…");
  },
  printer(state) {
    noteUncertain(state);
    showPrinter(state);
    showAddresses(state.lines);
    updateInbox(state.list);
    refreshWire();
    updatePlayground(state, !isOnline);
    isOnline = true;
  },
});
