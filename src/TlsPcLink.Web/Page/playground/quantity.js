// How many labels a format's first print makes.
import { insertAfter, insertBefore, pad, replace, withDigits } from "./source.js";

/** @typedef {import("./source.js").Format} Format */

/** @param {Format} format */
export function quantityOf(format) {
  return Number(/\d{4}/.exec(findPrint(format).setter?.bytes ?? "")?.[0] ?? 1);
}

/**
 * E prints at once, so a format with a quantity ends with X, and is then printed with <STX>G.
 * @param {string} job
 * @param {Format} format
 * @param {number} quantity
 * @returns {import("./source.js").Change[]}
 */
export function setQuantity(job, format, quantity) {
  const { end } = format;
  const { print, setter } = findPrint(format);
  const digits = pad(quantity, 4);
  if (setter) {
    return [withDigits(job, setter, quantity)];
  }
  if (print && print !== end) {
    return [insertBefore(print, `<STX>E${digits}\n`)];
  }
  const batch = `<STX>E${digits}\n<STX>G\n`;
  if (!end) {
    return [insertAfter(job, format.lines.at(-1) ?? format.begin, `X\n${batch}`)];
  }
  return [replace(end, "X"), insertAfter(job, end, batch)];
}

/**
 * The format's first print, and the last command before it that sets the quantity.
 * @param {Format} format
 */
export function findPrint({ lines, end, after }) {
  const print = end?.bytes.startsWith("E") ? end : after.find((command) => command.bytes.startsWith("\x02G"));
  const before = [...lines, ...after].filter((command) => !print || command.start < print.start);
  return { print, setter: before.findLast((command) => /^(\x02E|Q)\d{4}/.test(command.bytes)) };
}
