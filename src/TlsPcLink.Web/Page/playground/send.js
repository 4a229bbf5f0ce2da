// Sends the playground's job to the live printer, and says what came of it.
import { call } from "../shared/api.js";
import { find, make } from "../shared/dom.js";
import { toast } from "../shared/toast.js";
import { asFile } from "./trial.js";
import { totalsOf } from "../shared/words.js";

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
  const name = [...button.childNodes];
  Object.assign(button, { ariaDisabled: "true", textContent: "Printing…" });
  await sendAndTell(job, previewed).catch(toast);
  button.ariaDisabled = "false";
  button.replaceChildren(...name);
}

/**
 * @param {string} job
 * @param {Label | undefined} previewed
 */
async function sendAndTell(job, previewed) {
  /** @type {import("../shared/api.js").Sent} */
  const sent = await call("POST", "send", { body: asFile(job) });
  const totals = totalsOf(sent.labels.length, sent.diagnostics);

  // A very large batch has pushed its first label out of the list.
  const printed = sent.labels.length > 0 && (await call("GET", `labels/${sent.labels[0]}`).catch(() => undefined));
  const surprise = printed && previewed ? difference(printed, previewed) : "";
  const error = sent.diagnostics.find((diagnostic) => diagnostic.severity === "error");
  const cause = error ? `${totals.errors > 1 ? "The first" : "The error"}: ${error.message}. ` : "";
  const news = `Sent: ${totals.words}. ${cause}${surprise}`.trim();

  /** @type {import("../shared/api.js").JobPage} */
  const { jobs } = await call("GET", "jobs", { query: { host: sent.host } });
  const listed = jobs.findLast((own) => own.errors > 0) ?? jobs.at(-1);
  const link = listed && make("a", { href: `#job/${listed.number}` }, `Open job ${listed.number}`);
  toast(error || surprise ? new Error(news) : news, link);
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
    : "It differs from the preview, since the printer has settings from an earlier job; its Power button clears them.";
}
