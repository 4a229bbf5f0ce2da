// A job's text with its commands, as the server's parser has found them, and changes to that text.
import { hexToken } from "../shared/words.js";

/**
 * @typedef {import("../shared/api.js").Command} Command
 * @typedef {{job: string, commands: Command[]}} Source
 * @typedef {import("../shared/api.js").Span & {text: string}} Change
 * @typedef {object} Format
 * @property {Command} begin
 * @property {Command[]} lines
 * @property {Command | undefined} end
 * @property {Command[]} after All that follows its end, up to the next format.
 * @property {Command | undefined} print The command that prints it: the one at the place asked for, or else the first.
 */

/**
 * The format at a place in the text, or else the first one.
 * @param {Source} source
 * @param {number} at
 * @returns {Format | undefined}
 */
export function formatAt({ commands }, at) {
  const begins = commands.filter((command) => command.kind === "begin");
  const begin = begins.findLast((command) => command.start <= at) ?? begins.at(0);
  if (!begin) {
    return undefined;
  }
  const next = begins.find((command) => command.start > begin.start);
  const own = commands.slice(commands.indexOf(begin) + 1, next && commands.indexOf(next));
  const end = own.find((command) => command.kind === "end");
  const lineCount = end ? own.indexOf(end) : own.length;
  const prints = own.filter(isPrint);
  const print = prints.find((command) => command.start === at) ?? prints.at(0);
  return { begin, lines: own.slice(0, lineCount), end, after: own.slice(lineCount + 1), print };
}

/** @param {Command} command */
export function isPrint({ kind, bytes }) {
  return bytes.startsWith(kind === "end" ? "E" : "\x02G");
}

/** @param {Source} source */
export function recordsOf({ commands }) {
  return commands.filter((command) => command.kind === "record");
}

/**
 * The command at a place, or else the nearest one on its line.
 * @param {Source} source
 * @param {number} at
 */
export function commandAt({ job, commands }, at) {
  const before = commands.findLast((command) => command.start <= at);
  if (before && !job.slice(before.end, at).includes("\n")) {
    return before;
  }
  const after = commands.find((command) => command.start > at);
  return after && !job.slice(at, after.start).includes("\n") ? after : undefined;
}

/**
 * Changes at the same place keep their order.
 * @param {string} job
 * @param {Change[]} changes
 */
export function applyChanges(job, changes) {
  let text = "";
  let copied = 0;
  for (const change of changes.toSorted((one, other) => one.start - other.start || one.end - other.end)) {
    text += job.slice(copied, change.start) + change.text;
    copied = Math.max(copied, change.end);
  }
  return text + job.slice(copied);
}

/**
 * Where a place in the text is after the changes. What is inserted at that very place goes before it.
 * @param {number} at
 * @param {Change[]} changes
 */
export function placeAfter(at, changes) {
  const before = changes.filter((change) => change.end <= at);
  return before.reduce((place, change) => place + change.text.length - (change.end - change.start), at);
}

/**
 * @param {import("../shared/api.js").Span} span
 * @param {string} text
 * @returns {Change}
 */
export function replace({ start, end }, text) {
  return { start, end, text };
}

/**
 * @param {Command} command
 * @param {string} lines Each with its line end.
 * @returns {Change}
 */
export function insertBefore(command, lines) {
  return { start: command.start, end: command.start, text: lines };
}

/**
 * @param {string} job
 * @param {Command} command
 * @param {string} lines Each with its line end.
 * @returns {Change}
 */
export function insertAfter(job, command, lines) {
  const at = endOfLine(job, command) ?? command.end;
  return { start: at, end: at, text: job[at - 1] === "\n" ? lines : `\n${lines}` };
}

/**
 * A command that stands alone takes its line and its comment with it.
 * @param {string} job
 * @param {Command} command
 * @returns {Change}
 */
export function remove(job, command) {
  const lineStart = job.lastIndexOf("\n", command.start - 1) + 1;
  const lineEnd = endOfLine(job, command);
  const isAlone = lineEnd !== undefined && job.slice(lineStart, command.start).trim() === "";
  return replace(isAlone ? { start: lineStart, end: lineEnd } : command, "");
}

/**
 * Replaces a command's four digits.
 * @param {string} job
 * @param {Command} command
 * @param {number} value
 */
export function withDigits(job, command, value) {
  return replace(command, job.slice(command.start, command.end).replace(/\d{4}/, pad(value, 4)));
}

/**
 * @param {number} number
 * @param {number} digits
 */
export function pad(number, digits) {
  return String(Math.max(0, Math.min(Math.round(number), 10 ** digits - 1))).padStart(digits, "0");
}

/**
 * Text that looks like a token of the notation must stay text, and a control character must become one.
 * So must a blank at the end, which nobody could see.
 * @param {string} data
 */
export function escapeData(data) {
  return data.replace(/<(?=[A-Z0]\w)|[\x00-\x1F\x7F]| $/gi, hexToken);
}

/**
 * @param {string} job
 * @param {Command} command
 * @returns {number | undefined} Where the next line starts. Nothing if another command follows on this one.
 */
function endOfLine(job, command) {
  const rest = /^[ \t]*(;.*)?(\n|$)/.exec(job.slice(command.end));
  return rest ? command.end + rest[0].length : undefined;
}
