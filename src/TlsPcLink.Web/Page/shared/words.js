// Numbers, times and the printer's reports as the page says them.
import { make } from "./dom.js";

const timeFormat = new Intl.DateTimeFormat([], { hourCycle: "h23", timeStyle: "medium" });

/**
 * @param {number} number
 * @param {string} noun
 */
export function count(number, noun) {
  return `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : "s"}`;
}

/**
 * A time of day, with its date unless that is today.
 * @param {string} time
 */
export function clock(time) {
  const date = new Date(time);
  const isToday = date.toDateString() === new Date().toDateString();
  const day = isToday ? "" : `${date.toLocaleDateString()} `;
  return day + timeFormat.format(date);
}

/**
 * @param {number} first
 * @param {number} last
 */
export function labelRange(first, last) {
  return first === last ? `#${first}` : `#${first} to #${last}`;
}

/** @param {{host: number | null, line: string | null}} sender */
export function nameOfSender({ host, line }) {
  return host === null ? "The printer itself" : `Connection ${host}${line ? `, on ${line}` : ""}`;
}

/** @param {import("./api.js").Diagnostic} diagnostic */
export function describe(diagnostic) {
  return `${diagnostic.message}; ${diagnostic.fix}.`;
}

/**
 * A diagnostic with its cause and its cure.
 * @param {import("./api.js").Diagnostic} diagnostic
 */
export function finding(diagnostic) {
  const code = make("b", {}, `${diagnostic.code}: `);
  return make("p", { className: `finding ${diagnostic.severity}` }, code, describe(diagnostic));
}

/**
 * Errors that only follow from another are not counted.
 * @param {number} labels
 * @param {import("./api.js").Diagnostic[]} diagnostics
 */
export function totalsOf(labels, diagnostics) {
  const causes = diagnostics.filter((diagnostic) => diagnostic.follows === undefined);
  const errors = causes.filter((diagnostic) => diagnostic.severity === "error").length;
  const words = [count(labels, "label"), count(errors, "error"), count(causes.length - errors, "warning")].join(", ");
  return { words, errors };
}

/**
 * Where a page is in its list.
 * @param {number} before How many are on earlier pages.
 * @param {number} shown
 * @param {number} total
 */
export function pagePlace(before, shown, total) {
  const [first, last, all] = [before + 1, before + shown, total].map((number) => number.toLocaleString("en"));
  return `${first}–${last} of ${all}`;
}

/**
 * What a job has lost to a cancel, a restart or a pulled cable. Empty if nothing.
 * @param {{unprinted: number, lostBytes: number}} job
 */
export function lossNote({ unprinted, lostBytes }) {
  return [
    unprinted > 0 && `A cancel or a restart stopped its print, with ${count(unprinted, "label")} to go.`,
    lostBytes > 0 && `At least ${count(lostBytes, "byte")} of it went unread when the power or the cable was cut.`,
  ].filter(Boolean).join(" ");
}

/** @param {number} followers */
export function followersNote(followers) {
  return `${count(followers, "more message")} only ${followers === 1 ? "follows" : "follow"} from this`;
}

/** @param {string} bytes One character for each byte. */
export function inNotation(bytes) {
  /** @type {Record<string, string>} */
  const names = { "\x01": "<SOH>", "\x02": "<STX>", "\r": "<CR>" };
  return bytes.replace(/[^ -~]/g, (byte) => names[byte] ?? hexToken(byte));
}

/** @param {string} byte As one character. */
export function hexToken(byte) {
  return `<0x${byte.charCodeAt(0).toString(16).toUpperCase().padStart(2, "0")}>`;
}

/** @param {string} bytes One character for each byte. */
export function replies(bytes) {
  const most = 120;
  return bytes ? `Replies: ${inNotation(bytes.slice(0, most))}${bytes.length > most ? "…" : ""}` : "No replies.";
}

/** @param {unknown} news A sentence, or an error. */
export function sentence(news) {
  return news instanceof Error ? news.message : String(news);
}

/** @param {string} refusal It may start with a place in the job, like job:3:1. */
export function withoutPlace(refusal) {
  return refusal.replace(/^job(:\d+)*: /, "");
}
