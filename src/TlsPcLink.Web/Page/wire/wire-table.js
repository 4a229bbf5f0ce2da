// Draws runs of commands, replies and diagnostics as the rows of a table.
import { make } from "../shared/dom.js";
import { count, labelRange } from "../shared/words.js";

/**
 * @typedef {import("../shared/api.js").WireEntry} Entry
 * @typedef {import("./wire-rows.js").Row} Row
 * @typedef {import("./wire-rows.js").Run} Run
 * @typedef {import("../shared/dom.js").Item} Item
 */

export const columns = 5;
const timeFormat = new Intl.DateTimeFormat([], {
  hourCycle: "h23",
  hour: "2-digit",
  minute: "2-digit",
  second: "2-digit",
  fractionalSecondDigits: 3,
});

/** The folds that the reader has opened, by their first entries. @type {Set<number>} */
const unfolded = new Set();

/**
 * @param {Run} run
 * @param {HTMLElement} table
 * @param {() => void} redraw It is called when the reader opens or closes a fold.
 * @returns {Item[]}
 */
export function itemsOf(run, table, redraw) {
  if (run.kind === "single") {
    return itemsOfRow(run.rows[0]);
  }
  const { first } = run.rows[0];
  const isOpen = unfolded.has(first.number);
  const toggle = () => {
    if (!unfolded.delete(first.number)) {
      unfolded.add(first.number);
    }
    redraw();
    /** @type {HTMLElement | null} */ (table.querySelector(`button[value="${first.number}"]`))?.focus();
  };
  const build = () => {
    const properties = { value: String(first.number), ariaExpanded: String(isOpen), onclick: toggle };
    const cell = make("td", { colSpan: columns - 2 }, make("button", properties, summaryOf(run)));
    const row = make("tr", { className: "fold" }, ...placeCells(first), cell);
    row.dataset.place = `${first.host}/${run.rows[run.rows.length - 1].first.offset}`;
    return row;
  };
  const fold = { key: ["fold", first.number, first.time, summaryOf(run), isOpen], build };
  return [fold, ...(isOpen ? run.rows.flatMap(itemsOfRow) : [])];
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
  const row = make("tr", { className: isError ? "command error" : "command" },
    ...placeCells(first),
    make("td", {}, command && make("code", {}, command.bytes)),
    make("td", {}, command?.words, command && labelLink(command)),
    make("td", {}, ...answers));
  row.dataset.place = `${first.host}/${command?.offset}`;
  return row;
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
