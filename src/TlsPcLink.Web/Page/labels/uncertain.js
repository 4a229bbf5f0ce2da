// The labels that were forwarded to a real printer, and that it may not have printed as they are shown.

/** @type {{first: number, last: number}[]} */
let ranges = [];

/** @param {import("../shared/api.js").Printer} printer */
export function noteUncertain(printer) {
  ranges = printer.uncertain;
}

/**
 * Whether any label with a number in the range is uncertain.
 * @param {number | null} first
 * @param {number | null} [last]
 */
export function isUncertain(first, last = first) {
  return first !== null && last !== null && ranges.some((range) => range.first <= last && range.last >= first);
}
