// How many labels a print makes.
import { insertAfter, insertBefore, pad, replace, withDigits } from "./source.js";

/** @typedef {import("./source.js").Format} Format */

/** @param {Format} format */
export function quantityOf(format) {
  return Number(/\d{4}/.exec(findSetter(format)?.bytes ?? "")?.[0] ?? 1);
}

/**
 * E prints at once, so a format with a quantity ends with X, and is then printed with <STX>G.
 * @param {string} job
 * @param {Format} format
 * @param {number} quantity
 * @returns {import("./source.js").Change[]}
 */
export function setQuantity(job, format, quantity) {
  const { end, print } = format;
  const setter = findSetter(format);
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
 * The last command before the print that sets the quantity.
 * @param {Format} format
 */
function findSetter({ lines, after, print }) {
  const before = [...lines, ...after].filter((command) => !print || command.start < print.start);
  return before.findLast((command) => /^(\x02E|Q)\d{4}/.test(command.bytes));
}
