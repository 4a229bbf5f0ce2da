// Which command is selected. The caret, the preview and the controls all show that one.
import { showControls } from "./controls.js";
import { find, showText } from "../shared/dom.js";
import { draft } from "./draft.js";
import { caret, highlight, select } from "./editor.js";
import { explain } from "./findings.js";
import { showLengthControls } from "./length-controls.js";
import { live } from "./live.js";
import { chooseField, previewedLabel } from "./preview.js";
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
    showSelection(false);
  });
}

/** @param {boolean} mayTurn Whether the preview may turn to another label for it. */
export function showSelection(mayTurn) {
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
  chooseField(command?.offset, mayTurn);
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
  chooseField(offset, false);
  showField();
  showText("edit-news", "");
  showSelection(false);
}

// The label in sight may have its data from a later <STX>U, and not from the record.
function showField() {
  const record = recordsOf(explained)[selected];
  const printed = previewedLabel()?.fields.find((field) => record && field.record?.offset === record.offset);
  const replacement = explained.commands.find((command) => command.offset === printed?.record?.replacedAt);
  showControls(explained, record, replacement, live.dpi);
}

/** The place of the print that made the label in sight. If the caret is in another format, the caret's place. */
export function placeOfFormat() {
  const bounds = explained.commands.filter((command) => command.kind === "begin" || command.kind === "end");
  const bound = bounds.findLast((command) => command.start <= caret());
  const print = recordAt(previewedLabel()?.printedAt ?? -1)?.start ?? 0;
  return bound?.kind === "begin" && bound !== formatAt(explained, print)?.begin ? caret() : print;
}

/** @param {number} offset */
export function recordAt(offset) {
  const isCurrent = explained.job === draft().job;
  return isCurrent ? explained.commands.find((command) => command.offset === offset) : undefined;
}
