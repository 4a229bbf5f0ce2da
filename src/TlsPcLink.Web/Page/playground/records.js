// Writes and moves records in a job's text, at the places that the server's parser has given.
import { describe } from "../shared/words.js";

/**
 * @typedef {import("../shared/api.js").Rendering} Rendering
 * @typedef {import("../shared/api.js").Command} Command
 * @typedef {object} NewField
 * @property {string} type As in a record's header.
 * @property {string} data
 * @property {number} [font]
 * @property {number} [barInches]
 * @property {string} [image] The command that stores its image.
 */

const marginInches = 0.1;

/**
 * @param {string} job
 * @param {Command} record
 * @param {number} across In the record's unit.
 * @param {number} down
 * @returns {{job: string, across: number, down: number} | undefined} Nothing if its digits are not plain text.
 */
export function moveRecord(job, record, across, down) {
  const [row, column] = ["row", "column"].map((name) => record.parts.find((part) => part.name === name));
  const digits = row && column ? job.slice(row.start, column.end) : "";
  if (!row || !column || !/^\d{8}$/.test(digits)) {
    return undefined;
  }
  const newRow = pad(Number(digits.slice(0, 4)) + down, 4);
  const newColumn = pad(Number(digits.slice(4)) + across, 4);
  return {
    job: job.slice(0, row.start) + newRow + newColumn + job.slice(column.end),
    across: Number(newColumn) - Number(digits.slice(4)),
    down: Number(newRow) - Number(digits.slice(0, 4)),
  };
}

/**
 * Adds a record at the end of a format, below its fields. Without a format, it adds one.
 * @param {string} job In the notation.
 * @param {Command[]} commands
 * @param {number} near A place in the format, or after it.
 * @param {NewField} field
 * @param {{dpi: number, render: (job: string) => Promise<Rendering>}} printer
 * @returns {Promise<{job: string, start: number}>} The new job, and where the record starts in it.
 */
export async function addRecord(job, commands, near, field, { dpi, render }) {
  const begins = commands.filter((command) => command.kind === "begin");
  const begin = begins.findLast((command) => command.start <= near) ?? begins.at(0);
  const end = begin && commands.find((command) => command.kind === "end" && command.start > begin.start);
  const dotsPerUnit = (end ?? commands.at(-1))?.dotsPerUnit ?? dpi / 100;

  // The converter's comment says how to write the record, which is done here.
  const image = field.image?.replace(/^;.*\n/, "") ?? "";
  const whole = job === "" || job.endsWith("\n") ? job : `${job}\n`;
  const head = begin
    ? whole.slice(0, begin.start) + image + whole.slice(begin.start, end?.start)
    : `${whole}${image}<STX>L\n`;
  const size = pad(field.font ?? ((field.barInches ?? 0) * dpi) / dotsPerUnit, 3);
  const record = (/** @type {number} */ row, /** @type {number} */ column) =>
    `1${field.type}00${size}${pad(row / dotsPerUnit, 4)}${pad(column / dotsPerUnit, 4)}${escapeData(field.data)}\n`;

  // Only a trial print shows whether the printer takes the record, and what the format's offsets do to it.
  const [row, column] = placeFrom(await render(`${head}${record(0, 0)}E\n`), head.length, marginInches * dpi);
  return { job: head + record(row, column) + (end ? job.slice(end.start) : "E\n"), start: head.length };
}

/**
 * @param {Rendering} trial Its last record is the new one, at row and column 0.
 * @param {number} start Where that record is in the text.
 * @param {number} margin
 * @returns {number[]} Its row and its column, in dots.
 */
function placeFrom({ labels, diagnostics, explanation }, start, margin) {
  const refusal = diagnostics.find((found, index) =>
    found.code === "invalid-field" && explanation.marks[index].start >= start);
  if (refusal) {
    throw new Error(describe(refusal));
  }
  const offset = explanation.commands.find((command) => command.start === start)?.offset;
  const label = labels.findLast((printed) => printed.fields.at(-1)?.record?.offset === offset);
  const own = label?.fields.at(-1);
  if (!label || !own) {
    return [margin, margin];
  }
  const below = Math.max(margin, ...label.fields.slice(0, -1).map((other) => other.y + other.height + margin / 2));
  const lowest = label.strip ? Infinity : label.height - own.height - 2;
  return [Math.min(below, lowest) - own.y, margin - own.x];
}

/**
 * Text that looks like a token of the notation must stay text.
 * @param {string} data
 */
function escapeData(data) {
  return data.replace(/<(?=[A-Z0]\w)/gi, "<0x3C>");
}

/**
 * @param {number} number
 * @param {number} digits
 */
function pad(number, digits) {
  return String(Math.max(0, Math.min(Math.round(number), 10 ** digits - 1))).padStart(digits, "0");
}
