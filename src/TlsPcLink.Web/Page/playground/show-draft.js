// Puts the draft in the editor, tries it, and shows the result.
import { Refusal } from "../shared/api.js";
import { coalesce, find, showText } from "../shared/dom.js";
import { canRedo, canUndo, changeDraft, draft } from "./draft.js";
import { showJob } from "./editor.js";
import { showFindings, showRefusal } from "./findings.js";
import { learnFolds } from "./folding.js";
import { unselectSample } from "./job-sources.js";
import { live } from "./live.js";
import { showPreview } from "./preview.js";
import { explained, setExplained, showSelection } from "./selection.js";
import { toast } from "../shared/toast.js";
import { isCapture, tryJob } from "./trial.js";

export const shownLabels = 24;
const media = find("play-media", HTMLInputElement);

/** Image data is folded when it arrives, but never under the hands of someone who types in it. */
let mayFold = true;

export const render = coalesce(async () => {
  if (document.body.dataset.view === "playground") {
    await renderDraft();
  }
}, 80, toast);

export async function renderDraft() {
  const tried = draft();
  const result = await tryJob(tried.job, shownLabels).catch((error) => {
    return error instanceof Refusal ? error : Promise.reject(error);
  });
  if (tried === draft()) {
    show(result);
  }
}

export function showDraft() {
  mayFold = true;
  media.value = draft().media;
  showJob(draft().job);
  afterChange();
}

/**
 * @param {string} job
 * @param {boolean} isInBulk It was not typed key by key.
 */
export function takeTyped(job, isInBulk) {
  mayFold = isInBulk;
  changeDraft({ job }, isInBulk ? "" : "typing");
  afterChange();
}

export function takeMedia() {
  changeDraft({ media: media.value });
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
    setExplained({ job, commands: [] });
    showRefusal(result, job);
    showPreview([], 0);
  } else {
    setExplained({ job, commands: result.explanation.commands, isEditable: !result.spelling && !isCapture(job) });
    if (mayFold) {
      learnFolds(job, explained.commands);
      showJob(job, "preserve");
    }
    showFindings(result, job);
    showPreview(result.labels, result.total);
    media.placeholder = result.labels.at(0)?.media ?? live.media;
  }
  showSelection();
}
