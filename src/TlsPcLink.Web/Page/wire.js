// Commands, replies and diagnostics as they pass.
import { find, make } from "./dom.js";

const keptRows = 600;
const list = find("wire");
const scroller = find("wire-scroll");
const speakers = { command: "host", reply: "printer", diagnostic: "why" };

/** @type {import("./api.js").WireEntry[]} */
let waiting = [];
let isFollowing = true;

/** @param {import("./api.js").WireEntry} entry */
export function addToWire(entry) {
  if (waiting.push(entry) === 1) {
    requestAnimationFrame(draw);
  }
}

export function clearWire() {
  waiting = [];
  list.replaceChildren();
}

/** Keeps the newest row in sight, unless the reader has scrolled up. */
export function scrollWire() {
  if (isFollowing) {
    scroller.scrollTop = scroller.scrollHeight;
  }
}

function draw() {
  list.append(...waiting.slice(-keptRows).map(row));
  waiting = [];
  while (list.childElementCount > keptRows) {
    list.firstElementChild?.remove();
  }
  scrollWire();
}

/** @param {import("./api.js").WireEntry} entry */
function row(entry) {
  const tone = entry.error ? "error" : entry.kind === "diagnostic" ? "warning" : "";
  return make("li", { className: `${entry.kind} ${tone}` },
    make("span", { title: "Offset in what the host sent" }, entry.kind === "reply" ? "" : String(entry.offset)),
    make("span", {}, tone === "warning" ? "warning" : speakers[entry.kind]),
    make("code", {}, entry.bytes),
    make("span", {}, entry.words));
}

scroller.onscroll = () => (isFollowing = scroller.scrollHeight - scroller.scrollTop - scroller.clientHeight < 40);
find("wire-clear").onclick = clearWire;
find("wire-problems").onchange = () => list.classList.toggle("problems", find("wire-problems", HTMLInputElement).checked);
