// Carries out the edits from the controls and the preview, one after another.
import { deleting } from "./controls.js";
import { showText } from "../shared/dom.js";
import { changeDraft, draft } from "./draft.js";
import { caret, select } from "./editor.js";
import { changed } from "./edits.js";
import { headerOf, setHeader } from "./records.js";
import {
  explained, holdSelectionDuring, placeOfFormat, recordAt, selected, selectNothing, selectRecord,
} from "./selection.js";
import { renderDraft, showDraft } from "./show-draft.js";
import { applyChanges, formatAt, placeAfter, recordsOf } from "./source.js";
import { toast } from "../shared/toast.js";
import { editable } from "./trial.js";
import { sentence, withoutPlace } from "../shared/words.js";

/**
 * @typedef {import("./source.js").Source} Source
 * @typedef {import("./edits.js").Edited} Edited
 */

/** Each edit waits for the one before, so that it starts from that one's result. @type {Promise<unknown>} */
let edits = Promise.resolve();
let lastEdit = { undoStep: "" };

/**
 * @template Result
 * @param {() => Result} act It runs once the edits that are under way have ended.
 */
export function afterEdits(act) {
  return edits.then(act);
}

/**
 * Rewrites the job in one undo step. A job in another spelling is put into the notation in that same step.
 * @param {(source: Source, translate: (at: number) => number) => Edited | Promise<Edited>} edit
 *   It gets a function that turns a place in the draft into one in the source.
 * @param {string} [undoStep] Edits with the same name are one step.
 */
export function editJob(edit, undoStep = "") {
  const own = { undoStep };
  lastEdit = own;
  const work = async () => {
    // Of the keys that are typed into one control, only the last needs its turn.
    if (undoStep && lastEdit !== own && lastEdit.undoStep === undoStep) {
      return;
    }
    if (explained.job !== draft().job) {
      await renderDraft();
    }
    const before = draft();
    const { commands } = explained;
    const source = explained.isEditable && explained.job === before.job ? explained : await editable(before.job);
    const translate = (/** @type {number} */ at) =>
      source.job === before.job
        ? at
        : (source.commands[commands.findLastIndex((command) => command.start <= at)]?.start ?? 0);
    const { job, caret: at, news } = await edit(source, translate);

    // What was typed meanwhile is worth more.
    if (draft() === before) {
      changeDraft({ job }, undoStep, Infinity);
      showDraft();
      select({ start: at, end: at });
      if (news) {
        toast(news);
      }
    }
  };
  const done = holdSelectionDuring(edits.then(work));
  edits = done.catch(() => {});
  return done;
}

/**
 * @param {import("./controls.js").Edit} edit
 * @param {string} [undoStep]
 */
export function editField(edit, undoStep) {
  const index = selected;
  if (index >= 0) {
    editJob((source) => edit(source, recordsOf(source)[index]), undoStep).catch(sayRefusal);
  }
}

// Nothing is selected afterwards, so a second click deletes no second field.
export function deleteSelected() {
  editField(deleting);
  selectNothing();
}

/** @type {import("./preview.js").Handlers["move"]} */
export function moveField(offset, across, down, unit) {
  const record = recordAt(offset);
  if (!record) {
    return undefined;
  }
  const perStep = unit === "dots" ? record.dotsPerUnit : 1;
  const old = headerOf(record);
  const shifted = (/** @type {number} */ from, /** @type {number} */ by) =>
    Math.max(0, Math.min(Math.round(from + by / perStep), 9999));
  const place = { row: shifted(old.row, down), column: shifted(old.column, across) };
  const changes = setHeader(record, place);
  const hasPlainDigits = changes.every(({ start, end }) => /^\d{4}$/.test(explained.job.slice(start, end)));
  selectRecord(record);
  if (hasPlainDigits) {
    // The digits keep their places, so the next key need not wait for the server.
    explained.job = applyChanges(explained.job, changes);
    record.bytes = record.bytes.slice(0, 7) + changes.map((change) => change.text).join("") + record.bytes.slice(15);
    changeDraft({ job: explained.job }, unit === "steps" ? `move ${offset}` : "");
    showDraft();
    select(record);
  } else {
    editField((source, own) => changed(source, own, setHeader(own, place)));
  }
  return [(place.column - old.column) * record.dotsPerUnit, (place.row - old.row) * record.dotsPerUnit];
}

/**
 * Changes what belongs to the format in sight.
 * @param {import("./length-controls.js").FormatEdit} changesFor
 * @param {string} [undoStep]
 */
export function editFormat(changesFor, undoStep) {
  const edit = (/** @type {Source} */ source, /** @type {(at: number) => number} */ translate) => {
    const format = formatAt(source, translate(placeOfFormat()));
    const changes = format ? changesFor(source, format) : [];
    return { job: applyChanges(source.job, changes), caret: placeAfter(translate(caret()), changes) };
  };
  editJob(edit, undoStep).catch(sayRefusal);
}

/** @param {unknown} error */
function sayRefusal(error) {
  showText("edit-news", `Not changed: ${withoutPlace(sentence(error))}`);
}
