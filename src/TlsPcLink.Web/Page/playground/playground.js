// A job, tried on a printer of its own as it is typed. This file ties the draft, the editor and the preview together.
import { startAdding } from "./add-field.js";
import { Refusal } from "../shared/api.js";
import { deleting, showControls, startControls } from "./controls.js";
import { openCopyDialog } from "./copy-as.js";
import { coalesce, find, saveFile, showText } from "../shared/dom.js";
import { canRedo, canUndo, changeDraft, draft, stepDraft } from "./draft.js";
import { caret, highlight, select, showJob, showTop, startEditor } from "./editor.js";
import { added, changed } from "./edits.js";
import { explain, showFindings, showRefusal } from "./findings.js";
import { learnFolds } from "./folding.js";
import { loadSamples, startSources, unselectSample } from "./job-sources.js";
import { chooseField, previewedLabel, resetPreview, showPreview, startPreview } from "./preview.js";
import { quantityOf, setQuantity } from "./quantity.js";
import { headerOf, setHeader } from "./records.js";
import { send } from "./send.js";
import { applyChanges, commandAt, formatAt, placeAfter, recordsOf } from "./source.js";
import { dismissToast, toast } from "../shared/toast.js";
import { asFile, editable, isCapture, makePdf, tryJob } from "./trial.js";
import { sentence, withoutPlace } from "../shared/words.js";

/**
 * @typedef {import("./source.js").Source} Source
 * @typedef {import("./edits.js").Edited} Edited
 */

const shownLabels = 24;
const media = find("play-media", HTMLInputElement);
const quantity = find("quantity", HTMLInputElement);

/** The live printer's. */
let live = { media: "", dpi: 0, address: "" };

/** The text that was last explained. @type {Source & {isEditable?: boolean}} */
let explained = { job: "", commands: [] };

/** Which of the job's records the controls show, or -1. An edit keeps to that one, however long it waits. */
let selected = -1;

/** It was chosen in the preview, and the caret has yet to follow. */
let isCaretBehind = false;

/** Image data is folded when it arrives, but never under the hands of someone who types in it. */
let mayFold = true;

/** Each edit waits for the one before, so that it starts from that one's result. @type {Promise<unknown>} */
let edits = Promise.resolve();
let waitingEdits = 0;
let lastEdit = { undoStep: "" };
let quantityVisits = 0;

const render = coalesce(async () => {
  if (document.body.dataset.view === "playground") {
    await renderDraft();
  }
}, 80, toast);

export const showPlayground = render;

/**
 * The preview follows the live printer's roll, unless it has been given one of its own.
 * @param {import("../shared/api.js").Printer} printer
 * @param {boolean} isBack The emulator was out of reach until now, and may be another by now.
 */
export function updatePlayground(printer, isBack) {
  const hasNewRoll = printer.roll.media !== live.media || printer.dpi !== live.dpi;
  live = { media: printer.roll.media, dpi: printer.dpi, address: printer.lines.tcp };
  if (isBack) {
    loadSamples();
  }
  if (hasNewRoll || isBack) {
    render();
  }
}

/**
 * Replaces the job, in a step that can be undone.
 * @param {string} job
 * @param {string} [jobMedia]
 */
export function openInPlayground(job, jobMedia = draft().media) {
  // A text area has only LF.
  changeDraft({ job: job.replace(/\r\n?/g, "\n"), media: jobMedia });
  resetPreview();
  showDraft();
  showTop();
  dismissToast();
}

async function renderDraft() {
  const tried = draft();
  const result = await tryJob(tried.job, shownLabels).catch((error) => {
    return error instanceof Refusal ? error : Promise.reject(error);
  });
  if (tried === draft()) {
    show(result);
  }
}

function showDraft() {
  mayFold = true;
  media.value = draft().media;
  showJob(draft().job);
  afterChange();
}

function afterChange() {
  find("undo").ariaDisabled = String(!canUndo());
  find("redo").ariaDisabled = String(!canRedo());
  showText("edit-news", "");
  unselectSample();
  render();
}

/** @param {Awaited<ReturnType<typeof tryJob>> | Refusal} result */
function show(result) {
  const { job } = draft();
  if (result instanceof Refusal) {
    explained = { job, commands: [] };
    showRefusal(result, job);
    showPreview([], 0);
  } else {
    explained = { job, commands: result.explanation.commands, isEditable: !result.spelling && !isCapture(job) };
    if (mayFold) {
      learnFolds(job, explained.commands);
      showJob(job, "preserve");
    }
    showFindings(result);
    showPreview(result.labels, result.total);
    media.placeholder = result.labels.at(0)?.media ?? live.media;
  }
  showSelection(document.activeElement === find("job"));
}

/** @param {boolean} mayTurn Whether the preview may turn to another label for it. */
function showSelection(mayTurn) {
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
  showControls(explained, recordsOf(explained)[selected], live.dpi);
  const format = formatAt(explained, placeOfFormat());
  quantity.disabled = !format;
  if (quantity !== document.activeElement) {
    quantity.value = format ? String(quantityOf(format)) : "";
  }
}

/**
 * The preview may be older than the draft, but its offsets are those of the text that was explained with it.
 * @param {number} offset
 */
function choose(offset) {
  selected = recordsOf(explained).findIndex((record) => record.offset === offset);
  isCaretBehind = true;
  chooseField(offset, false);
  showControls(explained, recordsOf(explained)[selected], live.dpi);
  showText("edit-news", "");
  showSelection(false);
}

/** A place in the format that has the caret, or else in that of the label in sight. */
function placeOfFormat() {
  const bounds = explained.commands.filter((command) => command.kind === "begin" || command.kind === "end");
  const isInFormat = bounds.findLast((command) => command.start <= caret())?.kind === "begin";
  return isInFormat ? caret() : (recordAt(previewedLabel()?.fields.at(0)?.record?.offset ?? -1)?.start ?? 0);
}

/** @param {number} offset */
function recordAt(offset) {
  const isCurrent = explained.job === draft().job;
  return isCurrent ? explained.commands.find((command) => command.offset === offset) : undefined;
}

/**
 * Rewrites the job in one undo step. A job in another spelling is put into the notation in that same step.
 * @param {(source: Source, translate: (at: number) => number) => Edited | Promise<Edited>} edit
 *   It gets a function that turns a place in the draft into one in the source.
 * @param {string} [undoStep] Edits with the same name are one step.
 */
function editJob(edit, undoStep = "") {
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
  waitingEdits++;
  const done = edits.then(work).finally(() => {
    waitingEdits--;
    showSelection(false);
  });
  edits = done.catch(() => {});
  return done;
}

/**
 * @param {import("./controls.js").Edit} edit
 * @param {string} [undoStep]
 */
function editField(edit, undoStep) {
  const index = selected;
  if (index >= 0) {
    editJob((source) => edit(source, recordsOf(source)[index]), undoStep).catch(sayRefusal);
  }
}

// Nothing is selected afterwards, so a second click deletes no second field.
function deleteSelected() {
  editField(deleting);
  selected = -1;
  isCaretBehind = false;
}

/** @param {unknown} error */
function sayRefusal(error) {
  showText("edit-news", `Not changed: ${withoutPlace(sentence(error))}`);
}

/** @type {import("./preview.js").Handlers["move"]} */
function moveField(offset, across, down, unit) {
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
  selected = recordsOf(explained).indexOf(record);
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

function changeQuantity() {
  const wanted = quantity.valueAsNumber;
  const edit = (/** @type {Source} */ source, /** @type {(at: number) => number} */ translate) => {
    const format = formatAt(source, translate(placeOfFormat()));
    const changes = format ? setQuantity(source.job, format, wanted) : [];
    return { job: applyChanges(source.job, changes), caret: placeAfter(translate(caret()), changes) };
  };
  if (quantity.checkValidity()) {
    editJob(edit, `quantity ${quantityVisits}`).catch(sayRefusal);
  }
}

/** The file names its media, so that it prints elsewhere as it does here. */
function saveJob() {
  const { job } = draft();
  const name = previewedLabel()?.media;
  const named = `; options: --media ${name}\n${job.replace(/^; *options:.*\n/im, "")}`;
  saveFile(new Blob([asFile(name && !isCapture(job) ? named : job)]), "label.job");
}

async function copyAs() {
  const { job } = await editable(draft().job);
  openCopyDialog(await tryJob(job, shownLabels), live.address);
}

/** @param {-1 | 1} direction */
function step(direction) {
  stepDraft(direction);
  showDraft();
}

/**
 * A button acts on the job as it is once the edits that are under way have ended.
 * @param {string} id
 * @param {() => unknown} act
 */
function onClick(id, act) {
  find(id).onclick = () => edits.then(act).catch(toast);
}

startEditor({
  type(job, isInBulk) {
    mayFold = isInBulk;
    changeDraft({ job }, isInBulk ? "" : "typing");
    afterChange();
  },
  move: () => showSelection(true),
  step,
});
startPreview({
  choose,
  remove: deleteSelected,
  move: moveField,
});
startControls(editField, () => showSelection(false));
find("field-delete").onclick = deleteSelected;
startAdding({
  job: () => draft().job,
  add: (field) => editJob((source, translate) => added(source, translate(placeOfFormat()), field, live.dpi)),
});
startSources(openInPlayground);
media.onchange = () => {
  changeDraft({ media: media.value });
  afterChange();
};
quantity.onfocus = () => quantityVisits++;
quantity.onblur = () => showSelection(false);
quantity.oninput = changeQuantity;
addEventListener("keydown", (event) => {
  const isInSight = document.body.dataset.view === "playground" && !document.querySelector("dialog[open]");
  const key = (event.ctrlKey || event.metaKey) && !event.altKey ? event.key.toLowerCase() : "";
  if (isInSight && (key === "z" || key === "y") && !(event.target instanceof HTMLInputElement)) {
    event.preventDefault();
    step(key === "z" && !event.shiftKey ? -1 : 1);
  }
});
onClick("undo", () => step(-1));
onClick("redo", () => step(1));
onClick("download-job", saveJob);
onClick("download-pdf", async () => saveFile(await makePdf(draft().job), "labels.pdf"));
onClick("copy-as", copyAs);
onClick("send", async () => send(draft().job, (await tryJob(draft().job, 1)).labels.at(0)));
showDraft();
showTop();
