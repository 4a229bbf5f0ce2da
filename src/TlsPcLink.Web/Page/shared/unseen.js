// Counts the errors that nobody has looked at yet, on the tabs and in the window's title.
import { printerId } from "./api.js";
import { fill, make } from "./dom.js";
import { keep, recall } from "./store.js";

/**
 * @typedef {object} Tally
 * @property {string} since A reset or a restart begins a new count.
 * @property {number} errors
 * @property {Record<number, number>} byJob The errors of some jobs, which are among those above.
 */

const title = document.title;
const key = `seen-errors-${printerId}`;

/** @type {Tally} */
let latest = { since: "", errors: 0, byJob: {} };
let lastJob = 0;

/** The offsets of the errors on opened labels, by the time of their job. @type {Map<string, Set<number>>} */
const opened = new Map();

/** All errors up to a job's, and those of later jobs that were opened. @type {Tally & {lastJob: number}} */
let seen = recall("sessionStorage", key) ?? { ...latest, lastJob };

/** @param {import("./api.js").JobPage} page */
export function noteErrors({ since, errors, jobs }) {
  if (seen.since !== since) {
    seen = { since, errors: 0, byJob: {}, lastJob: 0 };
    lastJob = 0;
  }
  const [newest] = jobs;
  if (newest?.number >= lastJob) {
    lastJob = newest.number;
    latest.byJob = { [newest.number]: newest.errors };
  }
  latest = { ...latest, since, errors };
  if (document.body.dataset.view === "wire" && !document.hidden) {
    markAllSeen();
  }
  show();
}

export function markAllSeen() {
  if (latest.since) {
    remember({ ...latest, lastJob });
  }
}

/** @param {import("./api.js").Job} job */
export function markJobSeen({ number, errors }) {
  if (number >= seen.lastJob) {
    const more = errors - (seen.byJob[number] ?? 0);
    remember({ ...seen, errors: seen.errors + more, byJob: { ...seen.byJob, [number]: errors } });
  }
}

/**
 * Other labels of its job may have errors of their own, which stay on the count.
 * @param {import("./api.js").Label} label
 * @param {import("./api.js").Job} job
 */
export function markLabelSeen(label, job) {
  const causes = label.refused.map((line) => line.error).filter((error) => error.follows === undefined);
  const offsets = new Set([...(opened.get(job.time) ?? []), ...causes.map((error) => error.offset)]);
  opened.set(job.time, offsets);
  const errors = job.labels === 1 ? job.errors : Math.min(offsets.size, job.errors);
  markJobSeen({ ...job, errors: Math.max(errors, seen.byJob[job.number] ?? 0) });
}

/** @param {typeof seen} tally */
function remember(tally) {
  seen = tally;
  keep("sessionStorage", key, seen);
  show();
}

function show() {
  const unseen = latest.errors - seen.errors;
  const number = unseen > 999 ? "999+" : String(unseen);
  document.title = unseen > 0 ? `(${number}) ${title}` : title;
  for (const badge of document.querySelectorAll("nav .badge")) {
    badge.toggleAttribute("hidden", unseen <= 0);
    fill(badge, number, make("span", { className: "unsighted" }, unseen === 1 ? " new error" : " new errors"));
  }
}
