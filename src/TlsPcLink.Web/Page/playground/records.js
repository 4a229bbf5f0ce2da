// What a record and the commands around it say about a field, and the changes to the text that alter each thing.
import { formatAt, insertAfter, insertBefore, pad, remove, replace } from "./source.js";
import { hexToken } from "../shared/words.js";

/**
 * @typedef {import("../shared/api.js").Command} Command
 * @typedef {import("./source.js").Source} Source
 * @typedef {import("./source.js").Change} Change
 * @typedef {{rotation: string, type: string, size: number, row: number, column: number}} Header
 * @typedef {Header & {data: string, attribute: string, counter: string, step: number}} Reading
 */

export const fontPoints = [4, 5, 6, 7, 9, 10, 11, 13, 14, 17, 20, 23, 26, 28, 36, 45, 51, 56, 72];

const headerLength = 15;
const firstAttribute = "1";
const attributePattern = /^A([1235])\r/;
const counterPattern = /^([-+<>])([^])(\d\d)\r/;

/**
 * @param {Source} source
 * @param {Command} record
 * @returns {Reading}
 */
export function readRecord(source, record) {
  const { before, after } = surroundings(source, record);
  const counter = lastMatch(after, counterPattern);
  return {
    ...headerOf(record),
    data: decode(dataOf(record)),
    attribute: attributeAfter(before),
    counter: counter?.[1] ?? "",
    step: Number(counter?.[3] ?? 1),
  };
}

/** @param {Command} replacement An <STX>U. */
export function readReplacement({ bytes }) {
  return decode(bytes.slice("\x02U01".length).split("\r")[0]);
}

/**
 * @param {Command} record
 * @returns {Header}
 */
export function headerOf({ bytes }) {
  const [size, row, column] = [bytes.slice(4, 7), bytes.slice(7, 11), bytes.slice(11, headerLength)].map(Number);
  return { rotation: bytes[0], type: bytes[1], size, row, column };
}

/**
 * @param {Command} record
 * @param {Partial<Header>} changed
 * @returns {Change[]}
 */
export function setHeader(record, changed) {
  const { rotation, type, size, row, column } = { ...headerOf(record), ...changed };
  /** @type {Record<string, string>} */
  const texts = { rotation, type, size: pad(size, 3), row: pad(row, 4), column: pad(column, 4) };
  return record.parts.filter((part) => part.name in changed).map((part) => replace(part, texts[part.name]));
}

/**
 * @param {Command} record
 * @param {string} data In the notation.
 * @returns {Change[]}
 */
export function setData(record, data) {
  const [column, old] = record.parts.slice(-2);
  return [replace({ start: column.end, end: dataOf(record) ? old.end : column.end }, data)];
}

/**
 * An attribute holds for all later fields, so the next field gets its own back.
 * @param {Source} source
 * @param {Command} record
 * @param {string} attribute
 * @returns {Change[]}
 */
export function setAttribute(source, record, attribute) {
  const { before, after, previous, next } = surroundings(source, record);
  const earlier = before.slice(0, previous ? before.indexOf(previous) : 0);
  const nearby = [...before.slice(earlier.length), ...after];
  const ofNext = attributeAfter([...before, ...after]);
  return [
    ...removeAll(source, nearby, attributePattern),
    ...(attribute === attributeAfter(earlier) ? [] : [insertBefore(record, `A${attribute}\n`)]),
    ...(next && ofNext !== attribute ? [insertBefore(next, `A${ofNext}\n`)] : []),
  ];
}

/**
 * The line that a new field after these lines needs to print plain. It is empty if they leave no attribute set.
 * @param {Command[]} lines
 */
export function plainAfter(lines) {
  return attributeAfter(lines) === firstAttribute ? "" : `A${firstAttribute}\n`;
}

/**
 * @param {Source} source
 * @param {Command} record
 * @param {string} direction The command's first character, or "" for no counter.
 * @param {number} step
 * @returns {Change[]}
 */
export function setCounter(source, record, direction, step) {
  const { after } = surroundings(source, record);
  const old = after.findLast((command) => counterPattern.test(command.bytes));
  const oldFill = old?.bytes[1] ?? "0";
  const fill = oldFill <= "~" ? oldFill : hexToken(oldFill);
  const counter = direction ? [insertAfter(source.job, record, `${direction}${fill}${pad(step, 2)}\n`)] : [];
  return [...counter, ...removeAll(source, after, counterPattern)];
}

/**
 * What belongs to the field alone goes with it: its counter, its attribute, its image, and new data for it.
 * @param {Source} source
 * @param {Command} record
 * @returns {Change[]}
 */
export function deleteField(source, record) {
  const { before, previous } = surroundings(source, record);
  const attributeBefore = attributeAfter(before.slice(0, previous ? before.indexOf(previous) : 0));
  return [
    remove(source.job, record),
    ...setCounter(source, record, "", 0),
    ...setAttribute(source, record, attributeBefore),
    ...deleteImage(source, record),
    ...renumberReplacements(source, record),
  ];
}

/**
 * @param {Source} source
 * @param {Command} record
 * @returns {Change[]}
 */
function deleteImage({ job, commands }, record) {
  const name = dataOf(record);
  const isLogo = (/** @type {Command} */ other) =>
    other.kind === "record" && headerOf(other).type === "Y" && dataOf(other) === name;
  if (!isLogo(record) || commands.filter(isLogo).length > 1) {
    return [];
  }
  const own = commands.flatMap((command, index) => {
    const named = /^\x02(I..|xG)([^\r]*)/.exec(command.bytes);
    const next = commands[index + 1];
    const hasSequel = next?.kind === "image" || next?.bytes.trim() === "\x02z";
    return named?.[2] === name ? [command, ...(hasSequel ? [next] : [])] : [];
  });
  return own.map((command) => remove(job, command));
}

/**
 * <STX>U names a field by its number, so those after a deleted one move up.
 * @param {Source} source
 * @param {Command} record
 * @returns {Change[]}
 */
function renumberReplacements(source, record) {
  const format = formatAt(source, record.start);
  const deleted = (format?.lines ?? []).filter((line) => line.kind === "record").indexOf(record) + 1;
  return (format?.after ?? []).flatMap((command) => {
    const number = Number(/^\x02U(\d\d)/.exec(command.bytes)?.[1] ?? 0);
    if (number === deleted) {
      return [remove(source.job, command)];
    }
    const text = source.job.slice(command.start, command.end).replace(/U\d\d/, `U${pad(number - 1, 2)}`);
    return number > deleted ? [replace(command, text)] : [];
  });
}

/**
 * The lines of the format before the record, and those after it up to the next record.
 * @param {Source} source
 * @param {Command} record
 */
function surroundings(source, record) {
  const lines = formatAt(source, record.start)?.lines ?? [];
  const before = lines.filter((line) => line.start < record.start);
  const later = lines.filter((line) => line.start > record.start);
  const next = later.find((line) => line.kind === "record");
  const previous = before.findLast((line) => line.kind === "record");
  return { before, after: later.slice(0, next && later.indexOf(next)), previous, next };
}

/** @param {string} bytes One character for each byte. */
function decode(bytes) {
  return new TextDecoder("windows-1252").decode(Uint8Array.from(bytes, (character) => character.charCodeAt(0)));
}

/** @param {Command} record */
function dataOf(record) {
  return record.bytes.slice(headerLength).split("\r")[0];
}

/** @param {Command[]} lines */
function attributeAfter(lines) {
  return lastMatch(lines, attributePattern)?.[1] ?? firstAttribute;
}

/**
 * @param {Command[]} commands
 * @param {RegExp} pattern
 */
function lastMatch(commands, pattern) {
  return commands.map((command) => pattern.exec(command.bytes)).findLast((match) => match !== null);
}

/**
 * @param {Source} source
 * @param {Command[]} commands
 * @param {RegExp} pattern
 */
function removeAll(source, commands, pattern) {
  return commands.filter((command) => pattern.test(command.bytes)).map((command) => remove(source.job, command));
}
