// The playground's text area. Outside this file, every text and every place is that of the whole job, unfolded.
import { find } from "../shared/dom.js";
import { fold, marksIn, toShown, toWhole, unfold } from "./folding.js";
import { lineHeight, paint } from "./painter.js";

/**
 * @typedef {import("../shared/api.js").Span} Span
 * @typedef {import("./painter.js").Colour} Colour
 */

const area = find("job", HTMLTextAreaElement);
const isFolding = find("fold-images", HTMLInputElement);

/** With their places in what is shown. @type {Colour[]} */
let colours = [];

/** @type {Span | undefined} */
let current;
let shownBefore = "";
let hadSelection = false;

/**
 * @param {object} handlers
 * @param {(job: string, isInBulk: boolean) => void} handlers.type
 * @param {() => void} handlers.move The caret has moved.
 * @param {(direction: -1 | 1) => void} handlers.step Undo or redo.
 * @param {(event: ClipboardEvent) => void} handlers.paste
 */
export function startEditor(handlers) {
  area.addEventListener("input", (event) => {
    keepColoursInPlace();
    handlers.type(unfold(area.value), event instanceof InputEvent && isInBulk(event));
  });
  area.addEventListener("beforeinput", (event) => {
    if (event.inputType.startsWith("history")) {
      event.preventDefault();
      handlers.step(event.inputType === "historyUndo" ? -1 : 1);
    } else {
      keepMarksWhole(event.inputType);
      hadSelection = area.selectionEnd - area.selectionStart > 1;
    }
  });
  area.addEventListener("paste", handlers.paste);
  area.addEventListener("focus", handlers.move);
  document.addEventListener("selectionchange", () => document.activeElement === area && handlers.move());
  isFolding.onchange = () => {
    showJob(unfold(area.value));
    handlers.type(unfold(area.value), true);
  };
}

/**
 * Shows a job. Only what differs is replaced, so the caret and the scroll position stay near.
 * @param {string} job
 * @param {SelectionMode} [caretMode] By default the caret goes to the end of what differs.
 */
export function showJob(job, caretMode = "end") {
  const shown = isFolding.checked ? fold(job) : job;
  if (shown !== area.value) {
    const { start, end, length } = difference(area.value, shown);
    area.setRangeText(shown.slice(start, start + length), start, end, caretMode);
    keepColoursInPlace();
  }
}

/** @param {string} text It takes the place of the selection, as if it were pasted. */
export function insert(text) {
  keepMarksWhole("insertFromPaste");
  area.setRangeText(text, area.selectionStart, area.selectionEnd, "end");
  area.dispatchEvent(new InputEvent("input", { inputType: "insertFromPaste" }));
}

export function showTop() {
  area.setSelectionRange(0, 0);
  area.scrollTo(0, 0);
}

/**
 * @param {Colour[]} found
 * @param {boolean} hasImages
 */
export function colour(found, hasImages) {
  const marks = marksIn(area.value);
  colours = found.map((span) => ({ ...toShown(marks, span), name: span.name }));
  find("fold-choice").hidden = !hasImages;
  draw();
}

export function caret() {
  return toWhole(marksIn(area.value), area.selectionStart);
}

/** @param {Span | undefined} span The command that is being explained. */
export function highlight(span) {
  current = span && toShown(marksIn(area.value), span);
  draw();
}

/**
 * Selects a span and brings it into sight, but leaves the focus where it is.
 * @param {Span} span
 */
export function select(span) {
  const { start, end } = toShown(marksIn(area.value), span);
  area.setSelectionRange(start, end);
  revealCaret();
}

function revealCaret() {
  const top = (area.value.slice(0, area.selectionStart).split("\n").length - 1) * lineHeight;
  if (top < area.scrollTop || top + 2 * lineHeight > area.scrollTop + area.clientHeight) {
    area.scrollTop = top - area.clientHeight / 2;
  }
}

/** @param {Span} span */
export function goTo(span) {
  select(span);
  area.focus();
}

/**
 * Anything but a single key's work: a paste, a cut, or typing over a selection.
 * @param {InputEvent} event
 */
function isInBulk(event) {
  return /Paste|Drop|Cut/.test(event.inputType) || (event.data?.length ?? 0) > 1 || hadSelection;
}

/**
 * A folded image's mark is deleted whole or not at all, and nothing is typed into it.
 * @param {string} inputType
 */
function keepMarksWhole(inputType) {
  const isCaret = area.selectionStart === area.selectionEnd;
  const isDeleting = inputType.startsWith("delete");
  const from = area.selectionStart - (isCaret && isDeleting && inputType.endsWith("Backward") ? 1 : 0);
  const to = area.selectionEnd + (isCaret && isDeleting && inputType.endsWith("Forward") ? 1 : 0);
  for (const mark of marksIn(area.value).filter(({ start, end }) => start < to && end > from)) {
    const start = isCaret && !isDeleting ? mark.end : Math.min(area.selectionStart, mark.start);
    area.setSelectionRange(start, Math.max(area.selectionEnd, mark.end));
  }
}

function draw() {
  paint(current ? [...colours, { ...current, name: "current" }] : colours);
}

// Until the server has read the new text, the old colours move along with it.
function keepColoursInPlace() {
  const { start, end, length } = difference(shownBefore, area.value);
  const growth = length - (end - start);
  const move = (/** @type {number} */ index) => (index <= start ? index : Math.max(index + growth, start));
  colours = colours.map((span) => ({ name: span.name, start: move(span.start), end: move(span.end) }));
  current = current && { start: move(current.start), end: move(current.end) };
  shownBefore = area.value;
  draw();
}

/**
 * @param {string} before
 * @param {string} after
 * @returns {Span & {length: number}} The span that was replaced, and the length of what took its place.
 */
function difference(before, after) {
  const most = Math.min(before.length, after.length);
  let head = 0;
  while (head < most && before[head] === after[head]) {
    head++;
  }
  let tail = 0;
  while (tail < most - head && before[before.length - 1 - tail] === after[after.length - 1 - tail]) {
    tail++;
  }
  return { start: head, end: before.length - tail, length: after.length - tail - head };
}

/**
 * A folded image is copied with its data.
 * @param {ClipboardEvent} event
 */
function copyWhole(event) {
  const selected = area.value.slice(area.selectionStart, area.selectionEnd);
  if (marksIn(selected).length > 0) {
    event.preventDefault();
    event.clipboardData?.setData("text/plain", unfold(selected));
    if (event.type === "cut") {
      area.setRangeText("");
      area.dispatchEvent(new InputEvent("input", { inputType: "deleteByCut" }));
    }
  }
}

area.addEventListener("copy", copyWhole);
area.addEventListener("cut", copyWhole);
area.addEventListener("scroll", draw);

// A new message below takes room from the editor, which must not hide the line that is being typed.
new ResizeObserver(() => {
  if (document.activeElement === area) {
    revealCaret();
  }
  draw();
}).observe(area);
