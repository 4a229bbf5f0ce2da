// One label up close, and the ways from it to others.
import { call } from "../shared/api.js";
import { marks } from "../labels/cards.js";
import { compare } from "./compare.js";
import { fill, find, make } from "../shared/dom.js";
import { chosenTurns, downloads } from "../labels/pictures.js";
import { drawStage, showFields, zoomToFit } from "./stage.js";
import { toast, toastUnlessOffline } from "../shared/toast.js";
import { markLabelSeen, noteErrors } from "../shared/unseen.js";
import { sentence } from "../shared/words.js";

/** @typedef {import("../shared/api.js").Label} Label */

const dialog = find("inspector", HTMLDialogElement);
const otherNumber = find("compare-with", HTMLInputElement);

/** @type {Label | undefined} */
let shown;
let turns = 0;

/** @type {Label | undefined} */
let other;

/** @type {HTMLCanvasElement | undefined} */
let comparison;

// Each step waits for the one before, so that no quick key press is lost.
let steps = Promise.resolve();

/** @param {{close: () => void, edit: (job: string) => void}} handlers */
export function startInspector(handlers) {
  dialog.onclose = () => {
    if (!dialog.open) {
      handlers.close();
    }
  };
  find("inspector-edit").onclick = () => inTurn(async (label) => {
    /** @type {string} */
    const job = await call("GET", `labels/${label.number}.job`, { query: { earlier: true, refused: true } });
    handlers.edit(job);
  });
}

/**
 * Opens the label of an address.
 * @param {string} number
 * @returns {Promise<boolean>} Whether there is one.
 */
export async function inspectNumber(number) {
  const address = location.hash;
  const label = await findLabel(number).catch(toast);
  if (label && address === location.hash) {
    await inspect(label);
  }
  return label !== undefined;
}

/** @param {Label} label */
export async function inspect(label) {
  const isLikeLast = dialog.open && label.width === shown?.width && label.height === shown.height;
  if (!dialog.open) {
    other = undefined;
    dialog.showModal();
  }
  shown = label;
  find("inspector-title").textContent = `Label ${label.number}`;
  fill(find("inspector-marks"), ...marks([label]));
  fill(find("inspector-links"), ...downloads(label));
  dialog.classList.toggle("unprinted", label.png !== undefined);
  otherNumber.value = String(other?.number ?? (label.number > 1 ? label.number - 1 : ""));
  showFields(label);
  if (!isLikeLast) {
    turns = chosenTurns(label);
    zoomToFit(label, turns);
  }
  if (!label.png && !label.earlier) {
    markSeen(label).catch(toastUnlessOffline);
  }
  find("inspector-note").textContent = "";
  await showComparison(label).catch((error) => say(sentence(error)));
  if (label.earlier) {
    await noteIfJobDiffers(label).catch(toastUnlessOffline);
  }
}

/**
 * A folder of an older release has no jobs, so the job is made from the label's fields, and says what it lacks.
 * @param {Label} label
 */
async function noteIfJobDiffers(label) {
  /** @type {string} */
  const job = await call("GET", `labels/${label.number}.job`, { query: { earlier: true } });
  const caveat = /^; It ((?:differs|may differ) .*)/m.exec(job);
  if (caveat && label === shown) {
    find("inspector-note").textContent = `Its job ${caveat[1]}`;
  }
}

/**
 * Takes the label's errors off the count.
 * @param {Label} label
 */
async function markSeen(label) {
  /** @type {import("../shared/api.js").JobPage} */
  const page = await call("GET", "jobs", { query: { label: label.number } });
  noteErrors(page);
  page.jobs.forEach((job) => markLabelSeen(label, job));
}

export function closeInspector() {
  dialog.close();
}

/**
 * @param {string} number
 * @returns {Promise<Label>}
 */
function findLabel(number) {
  return call("GET", `labels/${number}`, { query: { earlier: true } });
}

/** @param {(label: Label) => Promise<void>} work */
function inTurn(work) {
  steps = steps.then(() => shown && work(shown)).catch((error) => say(sentence(error)));
}

/**
 * The page's toast is behind the dialog.
 * @param {...import("../shared/dom.js").Child} news
 */
function say(...news) {
  fill(find("inspector-news"), ...news);
}

function draw() {
  if (shown) {
    drawStage(shown, turns, comparison);
  }
}

/** @param {Label} label */
async function showComparison(label) {
  comparison = undefined;
  const result = other && (await compare(label, other).catch((error) => {
    other = undefined;
    draw();
    throw error;
  }));
  const stop = () => inTurn(async (current) => {
    other = undefined;
    await showComparison(current);
    otherNumber.focus();
  });
  comparison = result?.picture;
  say(...(result ? [make("span", {}, ...result.verdict), make("button", { onclick: stop }, "Stop comparing")] : []));
  draw();
}

/** @param {boolean} isForward */
function step(isForward) {
  inTurn(async (label) => {
    /** @type {import("../shared/api.js").Query} */
    const side = isForward ? { after: label.number } : { before: label.number, order: "newest" };
    /** @type {import("../shared/api.js").LabelPage} */
    const { labels } = await call("GET", "labels", { query: { ...side, limit: 1, earlier: true } });
    if (labels.length === 0 && !other) {
      say(`This is the ${isForward ? "last" : "first"} label.`);
    } else if (labels.length > 0 && dialog.open) {
      history.replaceState(null, "", `#label/${labels[0].number}`);
      await inspect(labels[0]);
    }
  });
}

dialog.addEventListener("keydown", (event) => {
  const stage = find("stage");
  const isTyping = event.target instanceof HTMLInputElement || event.target instanceof HTMLSelectElement;
  const isScrolling = event.target === stage && stage.scrollWidth > stage.clientWidth;
  const isArrow = ["ArrowLeft", "ArrowRight"].includes(event.key) && !event.altKey && !event.metaKey;
  if (isArrow && !isTyping && !isScrolling && !shown?.png) {
    event.preventDefault();
    step(event.key === "ArrowRight");
  }
});
dialog.addEventListener("click", (event) => event.target === dialog && dialog.close());
find("inspector-close").onclick = () => dialog.close();
find("inspector-previous").onclick = () => step(false);
find("inspector-next").onclick = () => step(true);
find("zoom").oninput = draw;
find("unit").onchange = draw;
find("turn").onclick = () => inTurn(async (label) => {
  turns = (turns + 1) % 4;
  zoomToFit(label, turns);
  draw();
});
find("compare").onsubmit = (event) => {
  event.preventDefault();
  inTurn(async (label) => {
    other = undefined;
    await showComparison(label);
    other = await findLabel(otherNumber.value);
    await showComparison(label);
  });
};
