// Which command is selected. The caret, the preview and the controls all show that one.
import { showControls } from "./controls.js";
import { find, showText } from "../shared/dom.js";
import { draft } from "./draft.js";
import { caret, highlight, select } from "./editor.js";
import { explain } from "./findings.js";
import { showLengthControls } from "./length-controls.js";
import { live } from "./live.js";
import { chooseField, previewedLabel, turnTo } from "./preview.js";
import { quantityOf } from "./quantity.js";
import { commandAt, formatAt, recordsOf } from "./source.js";

/** @typedef {import("./source.js").Source & {isEditable?: boolean}} Explained */

const quantity = find("quantity", HTMLInputElement);

/** The text that was last explained. @type {Explained} */
export let explained = { job: "", commands: [] };

/** Which of the job's records the controls show, or -1. An edit keeps to that one, however long it waits. */
export let selected = -1;

/** It was chosen in the preview, and the caret has yet to follow. */
let isCaretBehind = false;

let waitingEdits = 0;

/** @param {Explained} source */
export function setExplained(source) {
  explained = source;
}

/** @param {Explained["commands"][number]} record */
export function selectRecord(record) {
  selected = recordsOf(explained).indexOf(record);
}

export function selectNothing() {
  selected = -1;
  isCaretBehind = false;
}

/**
 * The selection does not follow the caret until this edit has ended.
 * @param {Promise<void>} edit
 */
export function holdSelectionDuring(edit) {
  waitingEdits++;
  return edit.finally(() => {
    waitingEdits--;
    showSelection();
  });
}

/** The preview turns to the format that has the caret. */
export function showSelection() {
  if (explained.job !== draft().job || waitingEdits > 0) {
    return;
  }
  const chosen = isCaretBehind && recordsOf(explained)[selected];
  isCaretBehind = false;
  if (chosen) {
    select(chosen);
  }
  const command = commandAt(explained, caret());
  selected = command ? recordsOf(explained).indexOf(command) : -1;
  explain(command);
  highlight(command);
  const other = findOtherFormat();
  if (other) {
    turnTo((label) => formatAt(explained, placeOfPrint(label))?.begin === other);
  }
  chooseField(command?.offset);
  showField();
  const format = formatAt(explained, placeOfFormat());
  showLengthControls(explained, format, Boolean(previewedLabel()?.strip));
  quantity.disabled = !format;
  if (quantity !== document.activeElement) {
    quantity.value = format ? String(quantityOf(format)) : "";
  }
}

/**
 * The preview may be older than the draft, but its offsets are those of the text that was explained with it.
 * @param {number} offset
 */
export function choose(offset) {
  selected = recordsOf(explained).findIndex((record) => record.offset === offset);
  isCaretBehind = true;
  chooseField(offset);
  showField();
  showText("edit-news", "");
  showSelection();
}

// The label in sight may have its data from a later <STX>U, and not from the record.
function showField() {
  const record = recordsOf(explained)[selected];
  const printed = previewedLabel()?.fields.find((field) => record && field.record?.offset === record.offset);
  const replacement = explained.commands.find((command) => command.offset === printed?.record?.replacedAt);
  showControls(explained, record, replacement, live.dpi);
}

/** The user has turned to another label. The caret leaves any other format, even if that label has no field. */
export function followPreview() {
  const print = recordAt(previewedLabel()?.printedAt ?? -1);
  if (print && findOtherFormat()) {
    select({ start: print.start, end: print.start });
  }
  showSelection();
}

/** The place of the print that made the label in sight. In a format with no label shown, the caret's place. */
export function placeOfFormat() {
  return findOtherFormat() ? caret() : placeOfPrint(previewedLabel());
}

/** The start of the format that has the caret, unless it is that of the label in sight. */
function findOtherFormat() {
  const bounds = explained.commands.filter((command) => command.kind === "begin" || command.kind === "end");
  const bound = bounds.findLast((command) => command.start <= caret());
  const inSight = formatAt(explained, placeOfPrint(previewedLabel()))?.begin;
  return bound?.kind === "begin" && bound !== inSight ? bound : undefined;
}

/** @param {import("../shared/api.js").Label | undefined} label */
function placeOfPrint(label) {
  return recordAt(label?.printedAt ?? -1)?.start ?? 0;
}

/** @param {number} offset */
export function recordAt(offset) {
  const isCurrent = explained.job === draft().job;
  return isCurrent ? explained.commands.find((command) => command.offset === offset) : undefined;
}
