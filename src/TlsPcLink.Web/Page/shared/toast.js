// News in a row of its own at the foot of the page, where it covers nothing.
import { Refusal } from "./api.js";
import { fill, find } from "./dom.js";
import { sentence } from "./words.js";

let timer = 0;

/**
 * @param {unknown} news A sentence goes by itself. An error stays until it is dismissed.
 * @param {HTMLAnchorElement} [link] Where to read more.
 */
export function toast(news, link) {
  const isError = news instanceof Error;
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
 * For work that the page began by itself. The status already says when the emulator is gone.
 * @param {unknown} error
 */
export function toastUnlessOffline(error) {
  if (!(error instanceof Refusal) || error.status) {
    toast(error);
  }
}

export function dismissToast() {
  find("toast").hidden = true;
}

find("toast-close").onclick = dismissToast;
