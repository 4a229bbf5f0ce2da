// Starts the views, and keeps the frame around them: the tabs, the theme and the connection.
import { follow } from "./api.js";
import { dotSize, find } from "./dom.js";
import { forgetList, updateList } from "./labels.js";
import { updatePlayground } from "./playground.js";
import { showOffline, showPrinter } from "./printer.js";
import { showAddresses } from "./welcome.js";
import { addToWire, clearWire, scrollWire } from "./wire.js";

const html = document.documentElement;

function showView() {
  const links = [...document.querySelectorAll("nav a")].filter((link) => link instanceof HTMLAnchorElement);
  const current = links.find((link) => link.hash === location.hash) ?? links[0];
  links.forEach((link) => (link.ariaCurrent = link === current ? "page" : null));
  document.body.dataset.view = current.hash.slice(1);
  scrollWire();
}

function fitDots() {
  html.style.setProperty("--dot", `${dotSize()}px`);
}

html.dataset.theme = localStorage.getItem("theme") ?? "";
find("theme").onclick = () => {
  const isDark = html.dataset.theme ? html.dataset.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  localStorage.setItem("theme", (html.dataset.theme = isDark ? "light" : "dark"));
};

addEventListener("hashchange", showView);
addEventListener("resize", fitDots);
showView();
fitDots();

follow({
  // It may be another emulator now, and the stream starts with the latest of the wire anyway.
  open() {
    clearWire();
    forgetList();
  },
  lost: showOffline,
  wire: addToWire,
  printer(state) {
    showPrinter(state);
    showAddresses(state.lines);
    updateList(state.list);
    updatePlayground(state.roll.media);
  },
});
