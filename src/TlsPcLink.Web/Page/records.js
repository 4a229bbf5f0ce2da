// Writes and moves records in a job's text, at the places that the server's parser has given.

/**
 * @typedef {import("./api.js").Command} Command
 * @typedef {object} NewField
 * @property {string} type As in a record's header.
 * @property {string} data
 * @property {number} [font]
 * @property {number} [barInches]
 * @property {number} dots About how high it is.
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
 * Adds a record to the format of a label, below its fields. Without a format, it adds one.
 * @param {string} job In the notation.
 * @param {Command[]} commands
 * @param {import("./api.js").Label | undefined} label
 * @param {number} dpi
 * @param {NewField} field
 * @returns {{job: string, start: number}} The new job, and where the record starts in it.
 */
export function addRecord(job, commands, label, dpi, field) {
  const ends = commands.filter((command) => command.kind === "end");
  const own = label?.fields.at(0)?.record?.offset;
  const end = ends.find((command) => command.offset > (own ?? Infinity)) ?? ends.at(-1);
  const begin = commands.findLast((command) => command.kind === "begin" && command.start < (end?.start ?? Infinity));
  const dotsPerUnit = (end ?? commands.at(-1))?.dotsPerUnit ?? dpi / 100;
  const record = `${headerOf(field, label, dpi, dotsPerUnit)}${escapeData(field.data)}\n`;

  // The converter's comment says how to write the record, which is done here.
  const image = field.image?.replace(/^;.*\n/, "") ?? "";
  const whole = job === "" || job.endsWith("\n") ? job : `${job}\n`;
  const head = begin
    ? job.slice(0, begin.start) + image + (end ? job.slice(begin.start, end.start) : whole.slice(begin.start))
    : `${whole}${image}<STX>L\n`;
  return { job: head + record + (begin && end ? job.slice(end.start) : "E\n"), start: head.length };
}

/**
 * @param {NewField} field
 * @param {import("./api.js").Label | undefined} label
 * @param {number} dpi
 * @param {number} dotsPerUnit
 */
function headerOf(field, label, dpi, dotsPerUnit) {
  const margin = marginInches * dpi;
  const below = Math.max(margin, ...(label?.fields ?? []).map((other) => other.y + other.height + margin / 2));
  const row = Math.min(below, Math.max((label?.height ?? Infinity) - field.dots - dotsPerUnit, 0));
  const size = field.font ?? ((field.barInches ?? 0) * dpi) / dotsPerUnit;
  return `1${field.type}00${pad(size, 3)}${pad(row / dotsPerUnit, 4)}${pad(margin / dotsPerUnit, 4)}`;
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
