// The controls under the editor, which show and change the selected field.
import { find, make, showText } from "../shared/dom.js";
import { changed, checked, replaced, turned } from "./edits.js";
import { inches, unitOf } from "./lengths.js";
import {
  deleteField, fontPoints, headerOf, readRecord, readReplacement, setAttribute, setCounter, setData, setHeader,
} from "./records.js";
import { escapeData, formatAt } from "./source.js";
import { onTyped } from "./typing.js";

/**
 * @typedef {import("../shared/api.js").Command} Command
 * @typedef {import("./source.js").Source} Source
 * @typedef {import("./edits.js").Edited} Edited
 * @typedef {(source: Source, record: Command) => Edited | Promise<Edited>} Edit
 */

const usualFont = 6;
const usualBarInches = 0.25;
const data = find("field-data", HTMLInputElement);
const type = find("field-type", HTMLSelectElement);
const font = find("field-font", HTMLSelectElement);
const height = find("field-height", HTMLInputElement);
const rotation = find("field-rotation", HTMLSelectElement);
const row = find("field-row", HTMLInputElement);
const column = find("field-column", HTMLInputElement);
const attribute = find("field-attribute", HTMLSelectElement);
const counter = find("field-counter", HTMLSelectElement);
const step = find("field-step", HTMLInputElement);

let unit = inches;

/** Which of the job's commands is the <STX>U whose data is shown, or -1. */
let replacementIndex = -1;

/**
 * @param {(edit: Edit, undoStep?: string) => void} edit Changes the selected field.
 * @param {() => void} refresh Shows the field again as it is.
 */
export function startControls(edit, refresh) {
  /**
   * @param {HTMLInputElement} input
   * @param {(value: string) => Edit} editFor
   */
  const onTyping = (input, editFor) => onTyped(input, (undoStep) => edit(editFor(input.value), undoStep), refresh);

  /**
   * @param {HTMLSelectElement} select
   * @param {(value: string) => Edit} editFor
   */
  const onChoice = (select, editFor) => (select.onchange = () => edit(editFor(select.value)));

  onTyping(data, (text) => withData(escapeData(text), replacementIndex));
  onTyping(height, (length) => inHeader({ size: Number(length) * unit.steps }));
  onTyping(row, (length) => inHeader({ row: Number(length) * unit.steps }));
  onTyping(column, (length) => inHeader({ column: Number(length) * unit.steps }));
  onTyping(step, (amount) => counting(counter.value, Number(amount)));
  onChoice(type, ofType);
  onChoice(font, (number) => inHeader({ size: Number(number) }));
  onChoice(rotation, (digit) => (source, record) => turned(source, record, digit));
  onChoice(attribute, (digit) => (source, record) => changed(source, record, setAttribute(source, record, digit)));
  onChoice(counter, (direction) => counting(direction, step.valueAsNumber || 1));
}

/** @type {Edit} */
export function deleting(source, record) {
  const changes = deleteField(source, record);
  const begin = formatAt(source, record.start)?.begin ?? record;
  return changed(source, begin, changes);
}

/**
 * @param {Source} source
 * @param {Command | undefined} record
 * @param {Command | undefined} replacement The <STX>U that has given the field its data on the label in sight.
 * @param {number} dpi
 */
export function showControls(source, record, replacement, dpi) {
  find("controls").hidden = !record;
  if (!record) {
    return;
  }
  const field = readRecord(source, record);
  unit = unitOf(record, dpi);
  replacementIndex = replacement ? source.commands.indexOf(replacement) : -1;
  showText("field-data-name", replacement ? "Data from <STX>U" : "Data");
  const isLogo = field.type === "Y";
  show(data, replacement ? readReplacement(replacement) : field.data, true);
  show(type, field.type, !isLogo);
  show(font, field.size, field.type === "9");
  show(rotation, field.rotation, !isLogo);
  show(attribute, field.attribute, true);
  show(counter, field.counter, !isLogo);
  show(step, field.step, field.counter !== "");
  showLength(height, "Height", field.size, [1, 999], !isLogo && field.type !== "9");
  showLength(row, "Row", field.row, [0, 9999], true);
  showLength(column, "Column", field.column, [0, 9999], true);
}

/** @param {HTMLSelectElement} select */
export function listFonts(select) {
  const option = (/** @type {number} */ points, /** @type {number} */ index) =>
    make("option", { value: String(index + 1) }, `${points} pt (${index + 1})`);
  select.append(...fontPoints.map(option));
  select.value = String(usualFont);
}

/**
 * What is being typed is left alone.
 * @param {HTMLInputElement | HTMLSelectElement} control
 * @param {string | number} value
 * @param {boolean} isShown
 */
function show(control, value, isShown) {
  /** @type {HTMLElement} */ (control.parentElement).hidden = !isShown;
  if (control !== document.activeElement || control instanceof HTMLSelectElement) {
    control.value = String(value);
  }
}

/**
 * @param {HTMLInputElement} input
 * @param {string} name
 * @param {number} length As in the record, like the range.
 * @param {number[]} range
 * @param {boolean} isShown
 */
function showLength(input, name, length, range, isShown) {
  const [min, max] = range.map((limit) => limit / unit.steps);
  Object.assign(input, { min, max, step: 1 / unit.steps, required: true });
  showText(`${input.id}-name`, `${name}, ${unit.name}`);
  show(input, length / unit.steps, isShown);
}

/**
 * @param {string} text In the notation.
 * @param {number} index Of the <STX>U that takes it, or -1 if the record does.
 * @returns {Edit}
 */
function withData(text, index) {
  return (source, record) =>
    index < 0 ? checked(source, record, setData(record, text)) : replaced(source, record, source.commands[index], text);
}

/**
 * @param {Partial<import("./records.js").Header>} header
 * @returns {Edit}
 */
function inHeader(header) {
  return (source, record) => changed(source, record, setHeader(record, header));
}

/**
 * A text's size is its font and a barcode's is its height, so a change between the two needs a new size.
 * @param {string} wanted
 * @returns {Edit}
 */
function ofType(wanted) {
  return (source, record) => {
    const old = headerOf(record);
    const usualSize = wanted === "9" ? usualFont : usualBarInches * unit.perInch;
    const size = (wanted === "9") === (old.type === "9") ? old.size : usualSize;
    return checked(source, record, setHeader(record, { type: wanted, size }));
  };
}

/**
 * @param {string} direction
 * @param {number} amount
 * @returns {Edit}
 */
function counting(direction, amount) {
  return (source, record) => changed(source, record, setCounter(source, record, direction, amount));
}

listFonts(font);
