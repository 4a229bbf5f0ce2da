// Has the emulator run a job on a printer of its own.
import { call, request } from "../shared/api.js";
import { draft } from "./draft.js";
import { formatAt } from "./source.js";
import { describe } from "../shared/words.js";

/**
 * @typedef {import("../shared/api.js").Rendering} Rendering
 * @typedef {import("./source.js").Source} Source
 * @typedef {{label: import("../shared/api.js").Label, field: import("../shared/api.js").Field}} Placed
 */

const searchedLabels = 1000;

/**
 * @param {string} job
 * @param {number} limit How many labels to give.
 * @returns {Promise<Rendering & {explanation: {}}>}
 */
export function tryJob(job, limit) {
  return call("POST", "render", { query: { media: draft().media, limit, explain: true }, body: asFile(job) });
}

/** @param {string} job */
export async function makePdf(job) {
  const options = { query: { media: draft().media }, body: asFile(job), accept: "application/pdf" };
  const response = await request("POST", "render", options);
  return { file: await response.blob(), errors: Number(response.headers.get("X-Error-Count")) };
}

/**
 * The emulator reads the job, so that any encoding or spelling, and a capture with its image data, comes out as text
 * to edit.
 * @param {BodyInit} body
 * @returns {Promise<Rendering & {notation: string}>}
 */
export function readAsNotation(body) {
  return call("POST", "render", { query: { notation: true, limit: 0 }, body });
}

/**
 * Only the notation can be edited. A job in it is left as it is, with its comments.
 * @param {string} job
 * @returns {Promise<Source>}
 */
export async function editable(job) {
  const result = await tryJob(job, 0);
  if (!result.spelling && !isCapture(job)) {
    return { job, commands: result.explanation.commands };
  }
  const comments = /^(;.*\n)*/.exec(job)?.[0].replace(/^(?!; *options:).*\n/gim, "") ?? "";
  const notation = comments + (await readAsNotation(asFile(job))).notation;
  return { job: notation, commands: (await tryJob(notation, 0)).explanation.commands };
}

/**
 * Prints a record's format once. Only that shows whether the printer takes the record, and where its field falls.
 * @param {string} job
 * @param {number} start Where the record is in the text.
 * @param {number} end Where its format's last line ends.
 * @returns {Promise<Placed | undefined>} Nothing if the format does not print.
 */
export async function tryRecord(job, start, end) {
  const { labels, diagnostics, explanation } = await tryJob(`${job.slice(0, end)}\nE\n`, searchedLabels);
  const offset = explanation.commands.find((command) => command.start === start)?.offset;
  const refusal = diagnostics.find((found) => found.code === "invalid-field" && found.offset === offset);
  if (refusal) {
    throw new Error(describe(refusal).replace(", so the record is not stored", ""));
  }
  const isOwn = (/** @type {Placed["field"]} */ field) => field.record?.offset === offset;
  const label = labels.find((printed) => printed.fields.some(isOwn));
  const field = label?.fields.find(isOwn);
  return label && field && { label, field };
}

/**
 * Where the lines of the format at a place end.
 * @param {Source} source
 * @param {number} at
 */
export function endOfLines(source, at) {
  return formatAt(source, at)?.end?.start ?? source.job.length;
}

/**
 * A byte-order mark says that the text is UTF-8, so a character that the printer lacks cannot be taken for two.
 * @param {string} job
 */
export function asFile(job) {
  return /[^\x00-\x7F]/.test(job) && !isCapture(job) ? `\uFEFF${job}` : job;
}

/** @param {string} job */
export function isCapture(job) {
  return /[\x01\x02]/.test(job);
}
