// The table of commands, replies and diagnostics. It is fetched only while it is in sight.
import { call } from "../shared/api.js";
import { coalesce, find, make, showItems } from "../shared/dom.js";
import { makeOneStop } from "../shared/one-stop.js";
import { toastUnlessOffline } from "../shared/toast.js";
import { hasProblem, toRows, toRuns, withOlderDiagnostics } from "./wire-rows.js";
import { columns, itemsOf } from "./wire-table.js";
import { nameOfSender } from "../shared/words.js";

/**
 * @typedef {import("../shared/api.js").WireEntry} Entry
 * @typedef {import("../shared/dom.js").Item} Item
 */

const keptEntries = 1000;
const scroller = find("wire-scroll");
const problemsOnly = find("wire-problems", HTMLInputElement);

/** @type {Entry[]} */
let entries = [];

/** The last entry that Clear took away. Its time tells it from one of the same number after a restart. */
let cleared = { number: 0, time: "" };
let isFollowing = true;

/** The connection and the offset to scroll to, until that is done. */
let wanted = { host: "", offset: 0 };

export const refreshWire = coalesce(async () => {
  if (document.body.dataset.view === "wire") {
    /** @type {Entry[]} */
    const latest = (await call("GET", "wire")).entries;
    const isFull = latest.length >= keptEntries;
    entries = isFull ? withOlderDiagnostics(latest, (await call("GET", "diagnostics")).diagnostics) : latest;
    find("wire-note").hidden = !isFull;
    draw();
  }
}, 200, toastUnlessOffline);

/**
 * @param {string} host The connection to scroll to. Without one, the newest row stays in sight.
 * @param {number} offset
 */
export function turnWireTo(host, offset) {
  wanted = { host, offset };
  isFollowing = true;
}

/** The first row of the wanted connection that reaches the wanted offset. */
function findWanted() {
  /** @type {HTMLElement[]} */
  const rows = Array.from(find("wire-rows").querySelectorAll(`[data-place^="${wanted.host}/"]`));
  const row = rows.find((own) => Number(own.dataset.place?.split("/")[1]) >= wanted.offset);
  return row && row === rows[0] ? find("wire-rows").querySelector(`[data-host="${wanted.host}"]`) : row;
}

function drawInPlace() {
  isFollowing = false;
  draw();
}

function draw() {
  const isCleared = (/** @type {Entry} */ entry) =>
    entry.number <= cleared.number && Date.parse(entry.time) <= Date.parse(cleared.time);
  const rows = toRows(entries.filter((entry) => !isCleared(entry)));
  const runs = toRuns(problemsOnly.checked ? rows.filter(hasProblem) : rows);
  const items = runs.flatMap((run, index) => {
    const { first } = run.rows[0];
    const isNewHost = index === 0 || first.host !== runs[index - 1].rows[0].first.host;
    return [...(isNewHost ? [boundary(first)] : []), ...itemsOf(run, find("wire-rows"), drawInPlace)];
  });
  showItems(find("wire-rows"), items);
  const since = entries.some(isCleared) ? "since Clear" : "yet";
  find("wire-empty").textContent = `${problemsOnly.checked ? "No problems" : "Nothing has passed"} ${since}.`;
  find("wire-empty").hidden = items.length > 0;
  const target = wanted.host && findWanted();
  wanted = { host: "", offset: 0 };
  if (target) {
    isFollowing = false;
    target.scrollIntoView();
  } else if (isFollowing) {
    scroller.scrollTop = scroller.scrollHeight;
  }
}

/**
 * @param {Entry} first
 * @returns {Item}
 */
function boundary(first) {
  const build = () => {
    const heading = make("th", { colSpan: columns, scope: "colgroup" }, nameOfSender(first));
    heading.dataset.host = String(first.host);
    return make("tr", { className: "boundary" }, heading);
  };
  return { key: ["boundary", first.number, first.time], build };
}

// The newest row stays in sight, unless the reader has scrolled up.
scroller.onscroll = () => (isFollowing = scroller.scrollHeight - scroller.scrollTop - scroller.clientHeight < 40);
problemsOnly.onchange = draw;
find("wire-clear").onclick = () => {
  cleared = entries.at(-1) ?? cleared;
  draw();
};
makeOneStop(find("wire-rows"));
