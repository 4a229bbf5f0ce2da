// How many labels a print makes.
import { insertAfter, insertBefore, isPrint, pad, replace, withDigits } from "./source.js";

/**
 * @typedef {import("../shared/api.js").Command} Command
 * @typedef {import("./source.js").Change} Change
 * @typedef {import("./source.js").Format} Format
 */

/** @param {Format} format */
export function quantityOf(format) {
  return Number(/\d{4}/.exec(commandsBefore(format).findLast(isSetter)?.bytes ?? "")?.[0] ?? 1);
}

/**
 * A quantity holds until the next is set. So a later print that shares it gets a command with the old one.
 * @param {string} job
 * @param {Format} format
 * @param {number} quantity
 * @returns {Change[]}
 */
export function setQuantity(job, format, quantity) {
  const { after, print } = format;
  const old = quantityOf(format);
  if (print && quantity === old) {
    return [];
  }
  const next = after.find((command) => print && command.start > print.start && isSetterOrPrint(command));
  const restoring = next && isPrint(next) ? [insertBefore(next, setterOf(old))] : [];
  return [...setOwnQuantity(job, format, quantity), ...restoring];
}

/**
 * E prints at once, so a format with a quantity ends with X, and is then printed with <STX>G.
 * @param {string} job
 * @param {Format} format
 * @param {number} quantity
 * @returns {Change[]}
 */
function setOwnQuantity(job, format, quantity) {
  const { end, print } = format;
  const last = commandsBefore(format).findLast(isSetterOrPrint);
  if (last && isSetter(last)) {
    return [withDigits(job, last, quantity)];
  }
  if (print && print !== end) {
    return [insertBefore(print, setterOf(quantity))];
  }
  const batch = `${setterOf(quantity)}<STX>G\n`;
  if (!end) {
    return [insertAfter(job, format.lines.at(-1) ?? format.begin, `X\n${batch}`)];
  }
  return [replace(end, "X"), insertAfter(job, end, batch)];
}

/**
 * The format's commands before its print.
 * @param {Format} format
 */
function commandsBefore({ lines, end, after, print }) {
  return [...lines, ...(end ? [end] : []), ...after].filter((command) => !print || command.start < print.start);
}

/** @param {number} quantity */
function setterOf(quantity) {
  return `<STX>E${pad(quantity, 4)}\n`;
}

/** @param {Command} command */
function isSetter({ bytes }) {
  return /^(\x02E|Q)\d{4}/.test(bytes);
}

/** @param {Command} command */
function isSetterOrPrint(command) {
  return isSetter(command) || isPrint(command);
}
