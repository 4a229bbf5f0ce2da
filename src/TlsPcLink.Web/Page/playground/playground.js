// A job, tried on a printer of its own as it is typed. This file ties the draft, the editor and the preview together.
import { startAdding } from "./add-field.js";
import { call, Refusal } from "../shared/api.js";
import { openCopyDialog } from "./copy-as.js";
import { coalesce, find } from "../shared/dom.js";
import { canRedo, canUndo, changeDraft, draft, stepDraft } from "./draft.js";
import { caret, highlight, select, showJob, showTop, startEditor } from "./editor.js";
import { explain, showFindings, showRefusal } from "./findings.js";
import { learnFolds } from "./folding.js";
import { readAsNotation, startSources, unselectSample } from "./job-sources.js";
import { chooseField, previewedLabel, showPreview, startPreview } from "./preview.js";
import { addRecord, moveRecord } from "./records.js";
import { send } from "./send.js";
import { dismissToast, toast } from "../shared/toast.js";

/** @typedef {import("../shared/api.js").Rendering} Rendering */

const shownLabels = 24;
const trialLabels = 1000;
const media = find("play-media", HTMLInputElement);

/** The live printer's. */
let roll = { media: "", dpi: 0 };

/** The commands, and the text that their places are in. */
let explained = { job: "", commands: /** @type {import("../shared/api.js").Command[]} */ ([]) };

/** Image data is folded when it arrives, but never under the hands of someone who types in it. */
let mayFold = true;

const render = coalesce(async () => {
  if (document.body.dataset.view !== "playground") {
    return;
  }
  const tried = draft();
  const result = await tryJob().catch((error) => (error instanceof Refusal ? error : Promise.reject(error)));
  if (tried === draft()) {
    show(result);
  }
}, 80, toast);

export const showPlayground = render;

/**
 * The preview follows the live printer's roll, unless it has been given one of its own.
 * @param {import("../shared/api.js").Printer} printer
 */
export function updatePlayground(printer) {
  if (printer.roll.media !== roll.media || printer.dpi !== roll.dpi) {
    roll = { media: printer.roll.media, dpi: printer.dpi };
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
  showDraft();
  showTop();
  dismissToast();
}

/**
 * @param {string} [job]
 * @param {number} [limit]
 * @returns {Promise<Rendering>}
 */
function tryJob(job = draft().job, limit = shownLabels) {
  return call("POST", "render", { query: { media: draft().media, limit, explain: true }, body: job });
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
  unselectSample();
  render();
}

/** @param {Rendering | Refusal} result */
function show(result) {
  const { job } = draft();
  if (result instanceof Refusal) {
    explained = { job, commands: [] };
    showRefusal(result, job);
    showPreview([], 0);
  } else {
    explained = { job, commands: result.explanation.commands };
    if (mayFold) {
      learnFolds(job, explained.commands);
      showJob(job, "preserve");
    }
    showFindings(result);
    showPreview(result.labels, result.total);
    media.placeholder = result.labels.at(0)?.media ?? roll.media;
  }
  explainCaret(document.activeElement === find("job"));
}

/** @param {boolean} mayTurn Whether the preview may turn to another label for it. */
function explainCaret(mayTurn) {
  if (explained.job !== draft().job) {
    return;
  }
  const command = commandAt(caret());
  explain(command);
  highlight(command);
  chooseField(command?.offset, mayTurn);
}

/**
 * The command at a place, or else the nearest one on its line.
 * @param {number} at
 */
function commandAt(at) {
  const { job, commands } = explained;
  const before = commands.findLast((command) => command.start <= at);
  if (before && !job.slice(before.end, at).includes("\n")) {
    return before;
  }
  const after = commands.find((command) => command.start > at);
  return after && !job.slice(at, after.start).includes("\n") ? after : undefined;
}

/** @param {number} offset */
function recordAt(offset) {
  const isCurrent = explained.job === draft().job;
  return isCurrent ? explained.commands.find((command) => command.offset === offset) : undefined;
}

/** @type {import("./preview.js").Handlers["move"]} */
function moveField(offset, across, down, unit) {
  const record = recordAt(offset);
  if (!record) {
    return undefined;
  }
  const perStep = unit === "dots" ? record.dotsPerUnit : 1;
  const moved = moveRecord(draft().job, record, across / perStep, down / perStep);
  if (!moved) {
    rewriteInNotation().then(() => toast("The job is now in the notation, where its fields can be moved."), toast);
    return undefined;
  }

  // The digits keep their places, so the next key need not wait for the server.
  explained.job = moved.job;
  changeDraft({ job: moved.job }, unit === "steps" ? `move ${offset}` : "");
  showDraft();
  select(record);
  return [moved.across * record.dotsPerUnit, moved.down * record.dotsPerUnit];
}

async function rewriteInNotation() {
  const { notation } = await readAsNotation(draft().job);
  if (notation !== draft().job) {
    openInPlayground(notation);
  }
}

/** @param {import("./records.js").NewField} field */
async function addField(field) {
  let result = await tryJob();
  if (result.spelling || /[\x01\x02]/.test(draft().job)) {
    await rewriteInNotation();
    result = await tryJob();
  }
  show(result);

  // It goes into the format that has the caret, or else into that of the label in sight.
  const { commands } = explained;
  const bounds = commands.filter((command) => command.kind === "begin" || command.kind === "end");
  const isInFormat = bounds.findLast((command) => command.start <= caret())?.kind === "begin";
  const inSight = recordAt(previewedLabel()?.fields.at(0)?.record?.offset ?? -1)?.start ?? 0;
  const printer = { dpi: roll.dpi, render: (/** @type {string} */ job) => tryJob(job, trialLabels) };
  const added = await addRecord(draft().job, commands, isInFormat ? caret() : inSight, field, printer);
  changeDraft({ job: added.job });
  showDraft();
  select({ start: added.start, end: added.start });
}

/** @param {-1 | 1} direction */
function step(direction) {
  stepDraft(direction);
  showDraft();
}

startEditor({
  type(job, isInBulk) {
    mayFold = isInBulk;
    changeDraft({ job }, isInBulk ? "" : "typing");
    afterChange();
  },
  move: () => explainCaret(true),
  step,
});
startPreview({
  choose(offset) {
    const record = recordAt(offset);
    if (record) {
      select(record);
      explainCaret(false);
    }
  },
  move: moveField,
});
startAdding({ job: () => draft().job, add: addField });
startSources(openInPlayground);
media.onchange = () => {
  changeDraft({ media: media.value });
  afterChange();
};
find("playground-view").addEventListener("keydown", (event) => {
  const key = (event.ctrlKey || event.metaKey) && !event.altKey ? event.key.toLowerCase() : "";
  if ((key === "z" || key === "y") && !(event.target instanceof HTMLInputElement)) {
    event.preventDefault();
    step(key === "z" && !event.shiftKey ? -1 : 1);
  }
});
find("undo").onclick = () => step(-1);
find("redo").onclick = () => step(1);
find("copy-as").onclick = () => tryJob().then((result) => openCopyDialog(result.explanation.bytes), toast);
find("send").onclick = () => tryJob().then((result) => send(draft().job, result.labels.at(0)), toast);
showDraft();
showTop();
