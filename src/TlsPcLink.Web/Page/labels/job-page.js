// One job: who sent it, what went wrong, and its own commands with their replies. The list shows its labels.
import { call, Refusal } from "../shared/api.js";
import { timeOf } from "./cards.js";
import { find, make, showItems, showText } from "../shared/dom.js";
import { causesOf, lossOf, othersOf, pdfLink } from "./job-cards.js";
import { makeOneStop } from "../shared/one-stop.js";
import { pdfDownload } from "./pictures.js";
import { toast } from "../shared/toast.js";
import { toRows, toRunsOfJob } from "../wire/wire-rows.js";
import { itemsOf } from "../wire/wire-table.js";
import { finding, nameOfSender } from "../shared/words.js";

/** @typedef {import("../shared/api.js").Job & {wire: import("../shared/api.js").JobWire}} OpenJob */

const rows = find("job-rows");

/** @type {(job: string) => void} */
let edit;

/** @param {typeof edit} openInPlayground */
export function startJobPage(openInPlayground) {
  edit = openInPlayground;
}

/**
 * @param {string} number
 * @returns {Promise<OpenJob | null>} Null if it is not in the list.
 */
export async function findJob(number) {
  try {
    const [job, wire] = await Promise.all([call("GET", `jobs/${number}`), call("GET", `jobs/${number}/wire`)]);
    return { ...job, wire };
  } catch (error) {
    if (error instanceof Refusal && error.status) {
      return null;
    }
    throw error;
  }
}

/**
 * @param {string} opened A job's number, "earlier", or "" for the list of jobs.
 * @param {OpenJob | null} job
 * @param {number} lastEarlier The number of the last earlier label, or 0.
 */
export function showJobPage(opened, job, lastEarlier) {
  const wire = [job?.wire.hasBytes, job?.wire.errors];
  const key = [opened, lastEarlier, { ...job, wire }, job && causesAbove(job).length];
  showItems(find("list-heading"), opened ? [{ key, build: () => heading(opened, job, lastEarlier) }] : []);
  find("job-wire").hidden = !job || job.wire.entries.length === 0;
  const wasNeverRead = job && job.lostBytes > 0 && job.wire.entries.length === 0;
  showText("job-note", job && !wasNeverRead ? noteOn(job.wire) : "");
  showCommands(job?.wire.entries ?? []);
}

/**
 * @param {string} opened
 * @param {OpenJob | null} job
 * @param {number} lastEarlier
 */
function heading(opened, job, lastEarlier) {
  const isEarlier = opened === "earlier";
  const note = isEarlier ? "These were in the output folder at the start." : "This job is no longer in the list.";
  const open = () => call("GET", `jobs/${opened}.job`).then(edit, toast);
  return make("div", { className: "heading" },
    make("div", { className: "toolbar" },
      make("a", { href: "#labels" }, "← All jobs"),
      make("h2", {}, isEarlier ? "Earlier labels" : `Job ${opened}`),
      make("span", { className: "muted" }, job ? nameOfSender(job) : note),
      job && timeOf(job.time),
      job && pdfLink(job),
      isEarlier && lastEarlier > 0 && pdfDownload({ to: lastEarlier }, "earlier-labels"),
      job && make("a", { href: job.host === null ? "#wire" : `#wire/${job.host}/${job.offset}` }, "Wire"),
      job?.wire.hasBytes && make("button", { onclick: open }, "Open in the playground")),
    ...(job ? [...causesAbove(job), lossOf(job)] : []));
}

/**
 * The commands show each cause in its place, so the heading names them only if one is missing there.
 * @param {OpenJob} job
 */
function causesAbove(job) {
  const isListed = (/** @type {import("../shared/api.js").Diagnostic} */ cause) =>
    job.wire.entries.some((entry) => entry.offset === cause.offset && entry.bytes === cause.code);
  if (job.wire.complete && job.causes.every(isListed)) {
    return [];
  }
  const { errors } = job.wire;
  const list = make("div", { className: "job-errors", tabIndex: 0, role: "group", ariaLabel: "The job's errors" },
    ...errors.map(errorWithLine));
  return errors.length === 0 ? causesOf(job, Infinity) : [list, ...othersOf(job, errors.length)];
}

/** @param {import("../shared/api.js").JobWire["errors"][number]} found */
function errorWithLine({ error, text, label }) {
  const link = label !== null && make("a", { href: `#label/${label}` }, `Label #${label}`);
  return make("div", {}, finding(error), text !== null && make("p", {}, make("code", {}, text), " ", link));
}

/** @param {import("../shared/api.js").JobWire} wire */
function noteOn({ entries, complete, hasBytes }) {
  if (complete) {
    return "";
  }
  const lost = entries.length > 0 ? "Its first commands are" : "Its commands are";
  const bytes = hasBytes ? "The playground still shows all of them." : "Its bytes are gone too.";
  return `${lost} no longer among the wire's latest 1,000 entries. ${bytes}`;
}

/** @param {import("../shared/api.js").WireEntry[]} entries */
function showCommands(entries) {
  const wasEmpty = rows.childElementCount === 0;
  const runs = toRunsOfJob(toRows(entries));
  showItems(rows, runs.flatMap((run) => itemsOf(run, rows, () => showCommands(entries))));

  // A long job opens at its first problem.
  const problem = rows.querySelector(".error, .warning");
  if (wasEmpty && problem instanceof HTMLElement) {
    find("job-wire").scrollTop = problem.offsetTop - find("job-wire").clientHeight / 2;
  }
}

makeOneStop(rows);
