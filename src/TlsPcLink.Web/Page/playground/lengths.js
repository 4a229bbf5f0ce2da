// A job's unit, and the pitch and the gap of its strip, with the changes to the text that alter each.
import { headerOf, setHeader } from "./records.js";
import { insertAfter, insertBefore, isPrint, pad, replace, withDigits } from "./source.js";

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
    const setter = findSetter(source, format, letter, dpi);
    const value = valueOf(setter);
    const { perInch } = unitOf(setter ?? format.begin, dpi);
    return { value: (value * unitOf(format.begin, dpi).perInch) / perInch, dots: Math.round((value * dpi) / perInch) };
  });
  return { length: Math.round(length.value), gap: Math.round(gap.value), dots: length.dots + gap.dots };
}

/**
 * Changes a section of the strip: the labels between two places where the job sets a length or a gap.
 * The other sections keep their lengths and gaps.
 * @param {Source} source
 * @param {Format} format
 * @param {"P" | "S"} letter P sets a label's length, and S the gap.
 * @param {number} value In the format's unit.
 * @param {number} dpi
 * @returns {Change[]}
 */
export function setLength(source, format, letter, value, dpi) {
  const { begin } = format;
  const { own, next } = findSection(source, format);
  const inForce = findSetter(source, format, letter, dpi);
  const oldDots = valueOf(inForce) * (inForce?.dotsPerUnit ?? 0);
  const dots = value * begin.dotsPerUnit;
  const hasLetter = (/** @type {Command} */ setter) => setter.bytes[1] === letter;
  const line = (/** @type {number} */ length, /** @type {Command} */ neighbour) =>
    `<STX>${letter}${pad(length / neighbour.dotsPerUnit, 4)}\n`;

  const nextInherits = next.length > 0 && !next.some(hasLetter) && dots !== oldDots;
  const restoring = nextInherits ? [insertBefore(next[0], line(oldDots, next[0]))] : [];

  // A setter in another unit would round the value, so the format then gets setters of its own.
  const last = own.at(-1);
  if (!last || own.some((setter) => setter.dotsPerUnit !== begin.dotsPerUnit && last.start < begin.start)) {
    return [insertBefore(begin, line(dots, begin)), ...restoring];
  }
  const setter = own.findLast(hasLetter);
  const change = setter
    ? withDigits(source.job, setter, dots / setter.dotsPerUnit)
    : insertAfter(source.job, last, line(dots, last));
  return [change, ...restoring];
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
 * The command with this letter that holds for the format's print.
 * @param {Source} source
 * @param {Format} format
 * @param {string} letter
 * @param {number} dpi
 */
function findSetter({ commands }, { begin, print }, letter, dpi) {
  const isTaken = (/** @type {Command} */ setter) => valueOf(setter) <= longestInches * unitOf(setter, dpi).perInch;
  const before = commands.slice(0, commands.indexOf(print ?? begin));
  return before.findLast((command) => isSetter(command) && command.bytes[1] === letter && isTaken(command));
}

/**
 * The setters that begin the section with the format's print, and those that begin the next section.
 * @param {Source} source
 * @param {Format} format
 */
function findSection({ commands }, { begin, print }) {
  const at = commands.indexOf(print ?? begin);
  const before = commands.slice(0, commands.slice(0, at).findLastIndex(isSetter) + 1);
  const nextStart = commands.findIndex((command, index) => index > at && isSetter(command));
  const after = nextStart < 0 ? [] : commands.slice(nextStart);
  return {
    own: before.slice(before.findLastIndex(isPrint) + 1).filter(isSetter),
    next: after.slice(0, Math.max(after.findIndex(isPrint), 0)).filter(isSetter),
  };
}

/** @param {Command} command */
function isSetter({ bytes }) {
  return /^\x02[PS]\d{4}/.test(bytes);
}

/** @param {Command | undefined} setter */
function valueOf(setter) {
  return Number(setter?.bytes.slice(2, 6) ?? 0);
}
