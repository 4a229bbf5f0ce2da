// The table of commands, replies and diagnostics. It is fetched only while it is in sight.
import { call } from "../shared/api.js";
import { coalesce, find, make, showItems } from "../shared/dom.js";
import { makeOneStop } from "../shared/one-stop.js";
import { toastUnlessOffline } from "../shared/toast.js";
import { hasProblem, toRows, toRuns, withOlderDiagnostics } from "./wire-rows.js";
import { count, labelRange, nameOfSender } from "../shared/words.js";

/**
 * @typedef {import("../shared/api.js").WireEntry} Entry
 * @typedef {import("./wire-rows.js").Row} Row
 * @typedef {import("./wire-rows.js").Run} Run
 * @typedef {import("../shared/dom.js").Item} Item
 */

const columns = 5;
const keptEntries = 1000;
const timeFormat = new Intl.DateTimeFormat([], {
  hourCycle: "h23",
  hour: "2-digit",
  minute: "2-digit",
  second: "2-digit",
  fractionalSecondDigits: 3,
});
const scroller = find("wire-scroll");
const problemsOnly = find("wire-problems", HTMLInputElement);

/** The folds that the reader has opened, by their first entries. @type {Set<number>} */
const unfolded = new Set();

/** @type {Entry[]} */
let entries = [];

/** The last entry that Clear took away. Its time tells it from one of the same number after a restart. */
let cleared = { number: 0, time: "" };
let isFollowing = true;
let wantedHost = "";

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

/** @param {string} host The connection to scroll to. Without one, the newest row stays in sight. */
export function turnWireTo(host) {
  wantedHost = host;
  isFollowing = true;
}

function draw() {
  const isCleared = (/** @type {Entry} */ entry) =>
    entry.number <= cleared.number && Date.parse(entry.time) <= Date.parse(cleared.time);
  const rows = toRows(entries.filter((entry) => !isCleared(entry)));
  const runs = toRuns(problemsOnly.checked ? rows.filter(hasProblem) : rows);
  const items = runs.flatMap((run, index) => {
    const { first } = run.rows[0];
    const isNewHost = index === 0 || first.host !== runs[index - 1].rows[0].first.host;
    return [...(isNewHost ? [boundary(first)] : []), ...itemsOf(run)];
  });
  showItems(find("wire-rows"), items);
  find("wire-empty").textContent = problemsOnly.checked ? "No problems." : "Nothing has passed yet.";
  find("wire-empty").hidden = items.length > 0;
  const wanted = wantedHost && find("wire-rows").querySelector(`[data-host="${wantedHost}"]`);
  wantedHost = "";
  if (wanted) {
    isFollowing = false;
    wanted.scrollIntoView();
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

/**
 * @param {Run} run
 * @returns {Item[]}
 */
function itemsOf(run) {
  if (run.kind === "single") {
    return itemsOfRow(run.rows[0]);
  }
  const { first } = run.rows[0];
  const isOpen = unfolded.has(first.number);
  const build = () => {
    const button = make("button", { id: `fold-${first.number}`, ariaExpanded: String(isOpen) }, summaryOf(run));
    button.onclick = () => toggle(first.number);
    return make("tr", { className: "fold" }, ...placeCells(first), make("td", { colSpan: columns - 2 }, button));
  };
  const fold = { key: ["fold", first.number, first.time, summaryOf(run), isOpen], build };
  return [fold, ...(isOpen ? run.rows.flatMap(itemsOfRow) : [])];
}

/** @param {number} number */
function toggle(number) {
  if (!unfolded.delete(number)) {
    unfolded.add(number);
  }
  isFollowing = false;
  draw();
  find(`fold-${number}`).focus();
}

/** @param {Run} run */
function summaryOf({ kind, rows }) {
  const { command, replies } = rows[0];
  if (kind === "repeated") {
    const answer = replies.length > 0 ? `, answered ${replies.map((reply) => reply.bytes).join(" ")}` : "";
    return `${count(rows.length, "time")} ${command?.bytes ?? "nothing"}${answer}`;
  }
  if (kind === "sound") {
    return `${count(rows.length, "command")}, each answered 0 (no error)`;
  }
  const followers = rows.flatMap((row) => row.diagnostics).length;
  return `${count(followers, "message")} that only ${followers === 1 ? "follows" : "follow"} from an error above`;
}

/**
 * @param {Row} row
 * @returns {Item[]}
 */
function itemsOfRow(row) {
  const causes = row.diagnostics.map((entry) => ({ key: ["cause", entry], build: () => diagnosticRow(entry) }));
  const isExchange = row.command || row.replies.length > 0;
  return [...(isExchange ? [{ key: row, build: () => exchangeRow(row) }] : []), ...causes];
}

/** @param {Row} row */
function exchangeRow({ first, command, replies }) {
  const isError = command?.error || replies.some((reply) => reply.error);
  const answers = replies.map((reply) =>
    make("div", { className: reply.error ? "reply error" : "reply good" }, make("code", {}, reply.bytes), reply.words));
  return make("tr", { className: isError ? "command error" : "command" },
    ...placeCells(first),
    make("td", {}, command && make("code", {}, command.bytes)),
    make("td", {}, command?.words, command && labelLink(command)),
    make("td", {}, ...answers));
}

/** @param {Entry} entry */
function diagnosticRow(entry) {
  const severity = entry.error ? "error" : "warning";
  return make("tr", { className: `diagnostic ${severity}` },
    ...placeCells(entry),
    make("td", { colSpan: columns - 2 }, make("b", {}, `${severity} ${entry.bytes}: `), `${entry.words}.`));
}

/** @param {Entry} entry */
function placeCells(entry) {
  return [
    make("td", { className: "time" }, timeFormat.format(new Date(entry.time))),
    make("td", { className: "offset" }, entry.host === null ? "" : String(entry.offset)),
  ];
}

/** @param {Entry} command */
function labelLink({ firstLabel, lastLabel }) {
  if (firstLabel === null || lastLabel === null) {
    return null;
  }
  const noun = firstLabel === lastLabel ? "Label" : "Labels";
  return make("a", { href: `#label/${firstLabel}` }, `${noun} ${labelRange(firstLabel, lastLabel)}`);
}

// The newest row stays in sight, unless the reader has scrolled up.
scroller.onscroll = () => (isFollowing = scroller.scrollHeight - scroller.scrollTop - scroller.clientHeight < 40);
problemsOnly.onchange = draw;
find("wire-clear").onclick = () => {
  cleared = entries.at(-1) ?? cleared;
  draw();
};
makeOneStop(find("wire-rows"));
