// A job, tried on a printer of its own as it is typed. This file connects the playground's parts and its buttons.
import { startAdding } from "./add-field.js";
import { startControls } from "./controls.js";
import { openCopyDialog } from "./copy-as.js";
import { find, saveFile } from "../shared/dom.js";
import { changeDraft, draft, stepDraft } from "./draft.js";
import { showTop, startEditor } from "./editor.js";
import { added } from "./edits.js";
import { loadSamples, startSources } from "./job-sources.js";
import { live } from "./live.js";
import { previewedLabel, resetPreview, startPreview } from "./preview.js";
import { afterEdits, changeQuantity, deleteSelected, editField, editJob, moveField } from "./rewrite.js";
import { choose, placeOfFormat, showSelection } from "./selection.js";
import { send } from "./send.js";
import { render, showDraft, shownLabels, takeMedia, takeTyped } from "./show-draft.js";
import { dismissToast, toast } from "../shared/toast.js";
import { asFile, editable, isCapture, makePdf, tryJob } from "./trial.js";

const quantity = find("quantity", HTMLInputElement);
let quantityVisits = 0;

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
  find(id).onclick = () => afterEdits(act).catch(toast);
}

startEditor({
  type: takeTyped,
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
find("play-media").onchange = takeMedia;
quantity.onfocus = () => quantityVisits++;
quantity.onblur = () => showSelection(false);
quantity.oninput = () => {
  if (quantity.checkValidity()) {
    changeQuantity(quantity.valueAsNumber, `quantity ${quantityVisits}`);
  }
};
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
