// Sends the playground's job to the live printer, and says what came of it.
import { call } from "../shared/api.js";
import { find } from "../shared/dom.js";
import { toast } from "../shared/toast.js";
import { replies, totalsOf } from "../shared/words.js";

/** @typedef {import("../shared/api.js").Label} Label */

/**
 * With real timing this takes as long as the print.
 * @param {string} job
 * @param {Label | undefined} previewed The job's first label on a fresh printer.
 */
export async function send(job, previewed) {
  const button = find("send");
  if (button.ariaDisabled === "true") {
    return;
  }
  const name = button.textContent;
  Object.assign(button, { ariaDisabled: "true", textContent: "Printing…" });
  await sendAndTell(job, previewed).catch(toast);
  Object.assign(button, { ariaDisabled: "false", textContent: name });
}

/**
 * @param {string} job
 * @param {Label | undefined} previewed
 */
async function sendAndTell(job, previewed) {
  /** @type {{replies: string, labels: number[], diagnostics: import("../shared/api.js").Diagnostic[]}} */
  const sent = await call("POST", "send", { body: job });
  const totals = totalsOf(sent.labels.length, sent.diagnostics);

  // A very large batch has pushed its first label out of the list.
  const printed = sent.labels.length > 0 && (await call("GET", `labels/${sent.labels[0]}`).catch(() => undefined));
  const surprise = printed && previewed ? difference(printed, previewed) : "";
  const news = `Sent: ${totals.words}. ${surprise}${replies(sent.replies)}`;
  toast(totals.errors > 0 || surprise ? new Error(news) : news);
}

/**
 * @param {Label} printed
 * @param {Label} previewed
 */
function difference(printed, previewed) {
  const layoutOf = (/** @type {Label} */ label) =>
    JSON.stringify([label.height, label.fields.map(({ data, x, y, width, height }) => [data, x, y, width, height])]);
  if (printed.media !== previewed.media) {
    return `The printer has ${printed.media} loaded, not ${previewed.media}. `;
  }
  return layoutOf(printed) === layoutOf(previewed)
    ? ""
    : "It differs from the preview, since the printer has settings from an earlier job; press Power to clear them. ";
}
