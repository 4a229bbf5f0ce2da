// The playground's job with all its earlier states, kept over a reload. A browser forgets its own undo steps as soon
// as a script changes a text area, so these take their place.
import { settingsLine } from "./settings.js";
import { keep, recall } from "../shared/store.js";

/** @typedef {{job: string, media: string}} Draft */

const mostSteps = 200;
const keptCharacters = 1_000_000;

/** @type {Draft} */
const firstDraft = {
  job: [
    "; Click a field to change it, drag it, or type here.",
    "; The next line undoes what earlier jobs have set.",
    settingsLine("").trim(),
    "<STX>L",
    "190001000150015RELAY 24",
    "190000600500015Panel B, row 3",
    "1c0003500850015R-0024",
    "E",
    "",
  ].join("\n"),
  media: "",
};

// A tab has its own draft. A new one starts from that which was changed last.
const kept = recall("sessionStorage", "draft") ?? recall("localStorage", "draft");

/** @type {Draft[]} */
let steps = kept?.steps ?? [firstDraft];

/** @type {number} */
let at = kept?.at ?? 0;
let lastChange = { kind: "", time: 0 };
let isKept = true;

/** The latest draft of another tab, whose place in the store this one is about to take. @type {Draft | undefined} */
let foreign = storedDraft();

export function draft() {
  return steps[at];
}

export function canUndo() {
  return at > 0;
}

export function canRedo() {
  return at < steps.length - 1;
}

/**
 * @param {Partial<Draft>} change
 * @param {string} [kind] Changes of one kind without a pause between them are one step.
 * @param {number} [pause] In milliseconds.
 */
export function changeDraft(change, kind = "", pause = 1000) {
  const next = { ...draft(), ...change };
  if (next.job === draft().job && next.media === draft().media) {
    return;
  }
  const time = performance.now();
  const goesOn = kind !== "" && kind === lastChange.kind && time - lastChange.time < pause;
  steps = [...steps.slice(0, goesOn ? at : at + 1), next].slice(-mostSteps);
  at = steps.length - 1;
  lastChange = { kind, time };
  save();
}

/** @param {-1 | 1} direction */
export function stepDraft(direction) {
  at = Math.max(0, Math.min(at + direction, steps.length - 1));
  lastChange = { kind: "", time: 0 };
  save();
}

/** @returns {Draft | undefined} */
function storedDraft() {
  const stored = recall("localStorage", "draft");
  return stored?.steps[stored.at];
}

function save() {
  // That tab may be closed by now, so its draft becomes the oldest step here.
  if (foreign && !steps.some((step) => step.job === foreign?.job)) {
    steps.unshift(foreign);
    at++;
  }
  foreign = undefined;

  // The steps nearest to the present one are kept, as far as there is room.
  const sizeWithin = (/** @type {number} */ reach) =>
    steps.slice(Math.max(at - reach, 0), at + reach + 1).reduce((sum, step) => sum + step.job.length, 0);
  let reach = steps.length;
  while (reach > 0 && sizeWithin(reach) > keptCharacters) {
    reach--;
  }
  const first = Math.max(at - reach, 0);
  const state = { steps: steps.slice(first, at + reach + 1), at: at - first };
  isKept = keep("sessionStorage", "draft", state);
  keep("localStorage", "draft", state);
}

addEventListener("storage", () => (foreign = storedDraft()));

// A job that is too large for the browser's store would be lost, so the browser asks first.
addEventListener("beforeunload", (event) => {
  if (!isKept) {
    event.preventDefault();
  }
});
