// A job's unit, and the pitch and the gap of its strip, with the changes to the text that alter each.
import { findPrint } from "./quantity.js";
import { headerOf, setHeader } from "./records.js";
import { insertBefore, pad, replace, withDigits } from "./source.js";

/**
 * @typedef {import("../shared/api.js").Command} Command
 * @typedef {import("./source.js").Source} Source
 * @typedef {import("./source.js").Format} Format
 * @typedef {import("./source.js").Change} Change
 * @typedef {{letter: string, name: string, steps: number, perInch: number}} Unit
 */

/** A job counts in hundredths of an inch or in tenths of a millimetre. The controls show whole ones. */
export const inches = { letter: "n", name: "in", steps: 100, perInch: 100 };
export const millimetres = { letter: "m", name: "mm", steps: 10, perInch: 254 };

/** The printer refuses a longer label or gap. */
export const longestInches = 6;

/**
 * @param {Command} command
 * @param {number} dpi
 * @returns {Unit} The one that is in force for it.
 */
export function unitOf(command, dpi) {
  return command.dotsPerUnit < dpi / 150 ? millimetres : inches;
}

/**
 * The printer rounds a label's length and the gap to dots, each by itself.
 * @param {Source} source
 * @param {Format} format
 * @param {number} dpi
 * @returns {{length: number, gap: number, dots: number}} The first two are in the format's unit.
 */
export function readStrip(source, format, dpi) {
  const [length, gap] = ["P", "S"].map((letter) => {
    const isTaken = (/** @type {Command} */ command) =>
      Number(command.bytes.slice(2, 6)) <= longestInches * unitOf(command, dpi).perInch;
    const setter = findSetters(source, format, letter).findLast(isTaken);
    const value = Number(setter?.bytes.slice(2, 6) ?? 0);
    const { perInch } = unitOf(setter ?? format.begin, dpi);
    return { value: (value * unitOf(format.begin, dpi).perInch) / perInch, dots: Math.round((value * dpi) / perInch) };
  });
  return { length: Math.round(length.value), gap: Math.round(gap.value), dots: length.dots + gap.dots };
}

/**
 * @param {Source} source
 * @param {Format} format
 * @param {"P" | "S"} letter P sets a label's length, and S the gap.
 * @param {number} value In the format's unit.
 * @returns {Change[]}
 */
export function setLength(source, format, letter, value) {
  const setter = findSetters(source, format, letter).at(-1);
  if (setter && setter.dotsPerUnit === format.begin.dotsPerUnit) {
    return [withDigits(source.job, setter, value)];
  }
  if (setter && setter.start > format.begin.start) {
    return [withDigits(source.job, setter, (value * format.begin.dotsPerUnit) / setter.dotsPerUnit)];
  }
  return [insertBefore(format.begin, `<STX>${letter}${pad(value, 4)}\n`)];
}

/**
 * Converts every length in the job, so that its fields stay where they are.
 * @param {Source} source
 * @param {Unit} unit
 * @param {number} dpi
 * @returns {Change[]}
 */
export function setUnit({ job, commands }, unit, dpi) {
  const isUnit = (/** @type {Command} */ command) => /^\x02[mn]/.test(command.bytes);
  const isLength = (/** @type {Command} */ command) => /^(\x02[PS]|[CR])\d{4}/.test(command.bytes);
  const changes = commands.flatMap((command) => {
    const factor = unit.perInch / unitOf(command, dpi).perInch;
    if (isUnit(command)) {
      return [replace(command, `<STX>${unit.letter}`)];
    }
    if (isLength(command)) {
      return [withDigits(job, command, Number(/\d{4}/.exec(command.bytes)?.[0]) * factor)];
    }
    if (command.kind !== "record") {
      return [];
    }
    const { type, size, row, column } = headerOf(command);
    const isBarcode = "abc".includes(type);
    return setHeader(command, { row: row * factor, column: column * factor, size: isBarcode ? size * factor : size });
  });
  const first = commands.find((command) => isUnit(command) || isLength(command) || command.kind === "begin");
  return !first || isUnit(first) ? changes : [insertBefore(first, `<STX>${unit.letter}\n`), ...changes];
}

/**
 * The commands with this letter before the format's first print.
 * @param {Source} source
 * @param {Format} format
 * @param {string} letter
 */
function findSetters({ commands }, format, letter) {
  const end = (findPrint(format).print ?? format.begin).start;
  return commands.filter(({ start, bytes }) => start < end && new RegExp(`^\x02${letter}\\d{4}`).test(bytes));
}
