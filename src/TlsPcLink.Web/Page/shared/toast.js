// News in a row of its own at the foot of the page, where it covers nothing.
import { outageMessage, Refusal } from "./api.js";
import { fill, find } from "./dom.js";
import { sentence } from "./words.js";

/** @typedef {import("./api.js").Printer} Printer */

let timer = 0;
let showsCutOff = false;

/** @type {((state: Printer) => boolean) | undefined} */
let newsHolds;

/**
 * @param {unknown} news A sentence goes by itself. An error stays until it is dismissed, or the next action.
 * @param {{link?: HTMLAnchorElement, holds?: (state: Printer) => boolean}} [options] Where to read more, and whether
 * the news is still true in a later state of the printer.
 */
export function toast(news, { link, holds } = {}) {
  newsHolds = holds;
  const isError = news instanceof Error;
  showsCutOff = news instanceof Refusal && (!news.status || news.status === 401);
  fill(find("toast-text"), sentence(news), link && " ", link);
  link?.addEventListener("click", dismissToast);
  find("toast").className = `toast ${isError ? "error" : "busy"}`;
  find("toast").hidden = false;
  clearTimeout(timer);
  if (!isError) {
    timer = setTimeout(dismissToast, 8000);
  }
}

/**
 * For work that the page began by itself. The status already says when the emulator or the printer is gone.
 * @param {unknown} error
 */
export function toastUnlessOffline(error) {
  if (!(error instanceof Refusal) || (error.status && !find("printer-view").inert)) {
    toast(error);
  }
}

export function dismissToast() {
  find("toast").hidden = true;
}

/** @param {Printer} state */
export function dismissOutdatedToast(state) {
  if (newsHolds?.(state) === false) {
    dismissToast();
  }
}

/** The list has been emptied, so a job's number in a link now means another job. */
export function dismissLinkedToast() {
  if (find("toast-text").querySelector("a")) {
    dismissToast();
  }
}

/**
 * News is about the action before, and may not hold after this one.
 * @param {Event} event
 */
function dismissAtAction(event) {
  const isAction = event.type === "input" || (event.target instanceof Element && event.target.closest("button"));
  if (isAction && !showsCutOff) {
    dismissToast();
  }
}

find("toast-close").onclick = dismissToast;
addEventListener("click", dismissAtAction, { capture: true });
addEventListener("input", dismissAtAction, { capture: true });
addEventListener("answered", () => {
  if (showsCutOff && !find("toast").hidden) {
    toast("The emulator answers again. Check whether your last action has reached it.");
  }
  const notes = [...document.querySelectorAll("[role=status]")];
  notes.filter((note) => note.textContent?.includes(outageMessage)).forEach((note) => fill(note));
});
