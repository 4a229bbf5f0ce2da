// A job, tried on a printer of its own as it is typed. This file connects the playground's parts and its buttons.
import { startAdding } from "./add-field.js";
import { startControls } from "./controls.js";
import { openCopyDialog } from "./copy-as.js";
import { find, saveFile } from "../shared/dom.js";
import { changeDraft, draft, stepDraft } from "./draft.js";
import { showTop, startEditor } from "./editor.js";
import { added } from "./edits.js";
import { loadSamples, pasteCapture, startSources } from "./job-sources.js";
import { startLengthControls } from "./length-controls.js";
import { live } from "./live.js";
import { previewedLabel, resetPreview, startPreview, turnTo } from "./preview.js";
import { setQuantity } from "./quantity.js";
import { afterEdits, deleteSelected, editField, editFormat, editJob, moveField } from "./rewrite.js";
import { choose, followPreview, placeOfFormat, showSelection } from "./selection.js";
import { send } from "./send.js";
import { render, renderDraft, showDraft, shownLabels, takeMedia, takeTyped } from "./show-draft.js";
import { dismissToast, toast } from "../shared/toast.js";
import { asFile, editable, isCapture, makePdf, tryJob } from "./trial.js";
import { onTyped } from "./typing.js";

const quantity = find("quantity", HTMLInputElement);

export const showPlayground = render;

/**
 * The preview follows the live printer's roll, unless it has been given one of its own.
 * @param {import("../shared/api.js").Printer} printer
 * @param {boolean} isBack The emulator was out of reach until now, and may be another by now.
 */
export function updatePlayground(printer, isBack) {
  const hasNewRoll = printer.roll.media !== live.media || printer.dpi !== live.dpi;
  Object.assign(live, { media: printer.roll.media, dpi: printer.dpi, address: printer.lines.tcp });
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

/** The file names its media, so that it prints elsewhere as it does here. */
async function saveJob() {
  // A text area has turned a capture's CRs into LFs. The notation has them again.
  const { job } = isCapture(draft().job) ? await editable(draft().job) : draft();
  const name = previewedLabel()?.media ?? draft().media;
  const named = `; options: --media ${name}\n${job.replace(/^; *options:.*\n/im, "")}`;
  saveFile(new Blob([asFile(name ? named : job)]), "label.job");
}

async function savePdf() {
  const { file, errors } = await makePdf(draft().job);
  saveFile(file, "labels.pdf");
  if (errors > 0) {
    toast(new Error("The PDF lacks what the printer refuses. The job's errors are listed under the editor."));
  }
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
 * An input is left alone while it has the focus, so it gives that up until it shows the new state.
 * @param {HTMLInputElement | undefined} input
 * @param {-1 | 1} direction
 */
async function stepFrom(input, direction) {
  input?.blur();
  await afterEdits(() => step(direction));
  if (input) {
    await renderDraft();
    if (document.activeElement === document.body) {
      input.focus();
    }
  }
}

/** @param {string} undoStep */
function takeQuantity(undoStep) {
  const wanted = quantity.valueAsNumber;

  // The first label of the batch is there whatever the quantity is.
  turnTo((label) => label.printedAt === previewedLabel()?.printedAt);
  editFormat((source, format) => setQuantity(source.job, format, wanted), undoStep);
}

/**
 * A button acts on the job as it is once the edits that are under way have ended.
 * @param {string} id
 * @param {() => unknown} act
 */
function onClick(id, act) {
  find(id).onclick = () => afterEdits(act).catch(toast);
}

startEditor({
  type: takeTyped,
  move: showSelection,
  step,
  paste: (event) => pasteCapture(event).catch(toast),
});
startPreview({
  choose,
  remove: deleteSelected,
  move: moveField,
  turn: followPreview,
});
startControls(editField, showSelection);
find("field-delete").onclick = deleteSelected;
startAdding({
  job: () => draft().job,
  add: (field) => editJob((source, translate) => added(source, translate(placeOfFormat()), field, live.dpi)),
});
startSources(openInPlayground);
startLengthControls(editFormat, showSelection);
find("play-media").onchange = takeMedia;
onTyped(quantity, takeQuantity, showSelection);
addEventListener("keydown", (event) => {
  const isInSight = document.body.dataset.view === "playground" && !document.querySelector("dialog[open]");
  const key = (event.ctrlKey || event.metaKey) && !event.altKey ? event.key.toLowerCase() : "";
  const input = event.target instanceof HTMLInputElement ? event.target : undefined;
  if (isInSight && (key === "z" || key === "y") && (!input || find("playground-view").contains(input))) {
    event.preventDefault();
    stepFrom(input, key === "z" && !event.shiftKey ? -1 : 1).catch(toast);
  }
});
onClick("undo", () => step(-1));
onClick("redo", () => step(1));
onClick("download-job", saveJob);
onClick("download-pdf", savePdf);
onClick("copy-as", copyAs);
find("send").onclick = () => send(() => afterEdits(() => draft().job));
addEventListener("answered", render);
showDraft();
showTop();
