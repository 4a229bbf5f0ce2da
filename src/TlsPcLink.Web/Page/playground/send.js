// Sends the playground's job to the live printer, and says what came of it.
import { call } from "../shared/api.js";
import { find, make } from "../shared/dom.js";
import { toast } from "../shared/toast.js";
import { asFile, tryJob } from "./trial.js";
import { lossNote, totalsOf } from "../shared/words.js";

/** @typedef {import("../shared/api.js").Label} Label */

/**
 * With real timing this takes as long as the print. Until then, a second press does nothing.
 * @param {() => Promise<string>} finalJob It gives the job once the edits that are under way have ended.
 */
export async function send(finalJob) {
  const button = find("send");
  if (button.ariaDisabled === "true") {
    return;
  }
  const name = [...button.childNodes];
  Object.assign(button, { ariaDisabled: "true", textContent: "Printing…" });
  await finalJob().then(sendAndTell).catch(toast);
  button.ariaDisabled = "false";
  button.replaceChildren(...name);
}

/** @param {string} job */
async function sendAndTell(job) {
  const preview = await tryJob(job, 1);
  const previewed = preview.labels.at(0);

  /** @type {import("../shared/api.js").Sent} */
  const sent = await call("POST", "send", { body: asFile(job) });
  const totals = totalsOf(sent.labels.length, sent.diagnostics);

  /** @type {import("../shared/api.js").JobPage} */
  const { jobs } = await call("GET", "jobs", { query: { host: sent.host } });
  const stop = jobs.map(lossNote).filter(Boolean).map((note) => `${note} `).join("");
  const error = sent.diagnostics.find((diagnostic) => diagnostic.severity === "error");
  const cause = error ? `${totals.errors > 1 ? "The first" : "The error"}: ${error.message}. ` : "";

  // A very large batch has pushed its first label out of the list.
  const printed = sent.labels.length > 0 && (await call("GET", `labels/${sent.labels[0]}`).catch(() => undefined));
  const isSameLabel = sent.labels.length === preview.total && !error;
  const surprise = printed && previewed ? difference(printed, previewed, isSameLabel) : "";

  /** @type {import("../shared/api.js").Printer} */
  const { modes } = await call("GET", "printer");
  const isWaiting = modes.paused && sent.labels.length < preview.total && !error && !stop;
  const waiting = "Sent. The printer is paused, so the labels wait; press Resume, and do not send them again.";
  const wasCutOff = sent.diagnostics.some((diagnostic) => diagnostic.code === "cable-pulled");
  const cutOff = "The cable was pulled. The printer finishes what it has, so look at the job before you send it again.";
  const outcome = wasCutOff ? cutOff : `Sent: ${totals.words}. ${stop}${cause}${surprise}`.trim();
  const news = isWaiting ? waiting : outcome;
  const listed = jobs.findLast((own) => own.errors > 0) ?? jobs.at(-1);
  const link = listed && make("a", { href: `#job/${listed.number}` }, `Open job ${listed.number}`);
  const holds = (/** @type {import("../shared/api.js").Printer} */ state) => !isWaiting || state.modes.paused;
  toast(error || stop || surprise ? new Error(news) : news, { link, holds });
}

/**
 * @param {Label} printed
 * @param {Label} previewed
 * @param {boolean} isSameLabel After an error, the first that printed may be a later one, or have other fields.
 */
function difference(printed, previewed, isSameLabel) {
  const layoutOf = (/** @type {Label} */ label) =>
    JSON.stringify([label.height, label.fields.map(({ data, x, y, width, height }) => [data, x, y, width, height])]);
  const areaOf = (/** @type {Label} */ label) => `${label.width} ${label.strip ? "continuous" : label.height}`;
  if (areaOf(printed) !== areaOf(previewed)) {
    return `The printer has ${printed.media} loaded, not ${previewed.media}. `;
  }
  return !isSameLabel || layoutOf(printed) === layoutOf(previewed)
    ? ""
    : "It differs from the preview, since the printer has settings from an earlier job; its Power button clears them.";
}
