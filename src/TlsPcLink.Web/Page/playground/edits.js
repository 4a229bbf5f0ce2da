// The edits that need a trial print: to see that the printer takes the result, or to learn where a field falls.
import { backToMiddle, findRoom } from "./placing.js";
import { headerOf, plainAfter, setHeader } from "./records.js";
import { roomForImage, settingsLine } from "./settings.js";
import { applyChanges, escapeData, formatAt, pad, placeAfter, replace } from "./source.js";
import { endOfLines, tryJob, tryRecord } from "./trial.js";
import { describe } from "../shared/words.js";

/**
 * @typedef {import("../shared/api.js").Command} Command
 * @typedef {import("./source.js").Source} Source
 * @typedef {import("./source.js").Change} Change
 * @typedef {{job: string, caret: number, news?: string}} Edited
 * @typedef {object} NewField
 * @property {string} type As in a record's header.
 * @property {string} data
 * @property {number} [font]
 * @property {number} [barInches]
 * @property {string} [image] The command that stores its image.
 */

const marginInches = 0.1;

/**
 * @param {Source} source
 * @param {Command} record
 * @param {Change[]} changes
 * @returns {Edited} With the caret at the record.
 */
export function changed(source, record, changes) {
  return { job: applyChanges(source.job, changes), caret: placeAfter(record.start, changes) };
}

/**
 * The same, but it throws the reason if the printer would refuse the record.
 * @param {Source} source
 * @param {Command} record
 * @param {Change[]} changes
 */
export async function checked(source, record, changes) {
  await tryChanged(source, record, changes);
  return changed(source, record, changes);
}

/**
 * Gives an <STX>U other data, or throws the reason why the printer would refuse that.
 * @param {Source} source
 * @param {Command} record The field's.
 * @param {Command} replacement
 * @param {string} data In the notation.
 */
export async function replaced(source, record, replacement, data) {
  const old = source.job.slice(replacement.start, replacement.end);
  const text = `<STX>${replacement.bytes.slice(1, 4)}${data}${/<CR>$/i.test(old) ? "<CR>" : ""}`;
  const edited = changed(source, record, [replace(replacement, text)]);
  const { diagnostics } = await tryJob(edited.job, 0);
  const refusal = diagnostics.find((found) => found.severity === "error" && found.offset === replacement.offset);
  if (refusal) {
    throw new Error(describe(refusal));
  }
  return edited;
}

/**
 * The printer turns a field about its corner, so its row and column change too.
 * @param {Source} source
 * @param {Command} record
 * @param {string} rotation
 */
export async function turned(source, record, rotation) {
  const before = await tryChanged(source, record, []);
  const after = await tryChanged(source, record, setHeader(record, { rotation }));
  const shift = before && after ? backToMiddle(before.field, after.field, roomOn(before.label, source)) : [0, 0];

  // Halves are rounded away from zero, so that four quarter turns bring the field back.
  const [across, down] = shift.map((dots) => Math.sign(dots) * Math.round(Math.abs(dots) / record.dotsPerUnit));
  const { row, column } = headerOf(record);
  return changed(source, record, setHeader(record, { rotation, row: row + down, column: column + across }));
}

/**
 * Adds a record at the end of a format, and before the first format the settings that the job lacks. Without a
 * format, it adds one.
 * @param {Source} source
 * @param {number} near A place in the format, or after it.
 * @param {NewField} field
 * @param {number} dpi
 * @returns {Promise<Edited>}
 */
export async function added(source, near, field, dpi) {
  const { job, commands } = source;
  const storesName = (/** @type {Command} */ command) => /^\x02I..([^\r]*)/.exec(command.bytes)?.[1] === field.data;
  if (field.image && commands.some(storesName)) {
    throw new Error(`The job has a logo named ${field.data}, which this one would replace; choose another name.`);
  }
  const format = formatAt(source, near);
  const dotsPerUnit = (format?.begin ?? commands.at(-1))?.dotsPerUnit ?? dpi / 100;
  const whole = job === "" || job.endsWith("\n") ? job : `${job}\n`;
  const begin = format?.begin.start ?? whole.length;
  const firstBegin = formatAt(source, 0)?.begin.start ?? begin;
  const earlier = commands.filter((command) => command.start < firstBegin && command.kind !== "image");
  const data = escapeData(field.data);

  // The converter's comment says how to write the record, which is done here.
  const image = field.image ? roomForImage(data) + field.image.replace(/^;.*\n/, "") : "";
  const settings = settingsLine(earlier.map((command) => command.bytes).join(""));
  const lines = format ? whole.slice(begin, format.end?.start) + plainAfter(format.lines) : "<STX>L\n";
  const head = whole.slice(0, firstBegin) + settings + whole.slice(firstBegin, begin) + image + lines;
  const size = pad(field.font ?? ((field.barInches ?? 0) * dpi) / dotsPerUnit, 3);
  const record = (/** @type {number} */ row, /** @type {number} */ column) =>
    `1${field.type}00${size}${pad(row / dotsPerUnit, 4)}${pad(column / dotsPerUnit, 4)}${data}\n`;

  // At row and column 0, the trial shows what the format's offsets do to the record.
  const trial = head + record(0, 0);
  const placed = await tryRecord(trial, head.length, trial.length);
  const margin = marginInches * dpi;
  const room = placed
    ? findRoom(placed.field, placed.label.fields.slice(0, -1), roomOn(placed.label, source), margin)
    : { x: margin, y: margin, isFree: true };
  const tail = format?.end ? job.slice(format.end.start) : "E\n";
  return {
    job: head + record(room.y - (placed?.field.y ?? 0), room.x - (placed?.field.x ?? 0)) + tail,
    caret: head.length,
    news: room.isFree ? undefined : "The label has no free room for this field; move it, or make it smaller.",
  };
}

/**
 * @param {Source} source
 * @param {Command} record
 * @param {Change[]} changes
 */
function tryChanged(source, record, changes) {
  const { job, caret } = changed(source, record, changes);
  return tryRecord(job, caret, placeAfter(endOfLines(source, record.start), changes));
}

/**
 * Continuous media grows to hold its fields, unless the job has set a length.
 * @param {import("../shared/api.js").Label} label
 * @param {Source} source
 */
function roomOn({ width, height, strip }, { commands }) {
  const hasLength = commands.some((command) => /^\x02P(?!0000)/.test(command.bytes));
  return { width, height: strip && !hasLength ? Infinity : height };
}
