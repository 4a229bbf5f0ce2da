// The list: jobs, or the labels of one job, of earlier runs or of a search. It holds one page and fetches that again
// when something happens, so a large batch costs no more than a small one.
import { call, Refusal } from "../shared/api.js";
import { labelCards, timeOf } from "./cards.js";
import { coalesce, find, make, showItems, showText } from "../shared/dom.js";
import { causesOf, earlierCard, jobCard, pdfLink } from "./job-cards.js";
import { makeOneStop } from "../shared/one-stop.js";
import { keep, recall } from "../shared/store.js";
import { toast, toastUnlessOffline } from "../shared/toast.js";
import { markJobSeen, noteErrors } from "../shared/unseen.js";
import { count, nameOfSender } from "../shared/words.js";

/**
 * @typedef {import("../shared/api.js").JobPage} JobPage
 * @typedef {import("../shared/api.js").LabelPage} LabelPage
 * @typedef {{items: import("../shared/dom.js").Item[], summary: string, last: number, more: boolean}} Page
 */

const pageSize = 48;
const search = find("search", HTMLInputElement);
const size = find("thumbnails", HTMLSelectElement);
const upright = find("upright", HTMLInputElement);

/** What is open: "" for all jobs, "earlier", or a job's number. */
let opened = "";

/** For each page turned: the number after which it starts. @type {number[]} */
let turned = [];

/** The same for the list of jobs, while one of them is open. @type {number[]} */
let turnedJobs = [];

/** @type {import("../shared/api.js").Printer["list"] | undefined} */
let listState;
let lastShown = 0;
let since = "";
let asked = { question: "", answer: /** @type {LabelPage} */ ({ labels: [], total: 0, more: false }) };

const refreshInbox = coalesce(async () => {
  const wanted = JSON.stringify([opened, turned, search.value]);
  const showsJobs = !opened && !search.value;
  const query = showsJobs ? { limit: pageSize, before: turned.at(-1) ?? "" } : { limit: 1, before: "" };
  /** @type {JobPage} */
  const jobs = await call("GET", "jobs", { query });
  noteErrors(jobs);
  const job = opened && opened !== "earlier" ? await findJob(opened) : null;
  const page = showsJobs ? await pageOfJobs(jobs) : await pageOfLabels(jobs, job);
  if (since !== jobs.since && turned.length > 0) {
    turnTo([]);
  } else if (wanted === JSON.stringify([opened, turned, search.value])) {
    showHeading(job);
    show(page, showsJobs);
    if (job && document.body.dataset.view === "labels") {
      markJobSeen(job);
    }
  }
  turnedJobs = since === jobs.since ? turnedJobs : [];
  since = jobs.since;
}, 250, toastUnlessOffline);

/** @param {import("../shared/api.js").Printer["list"]} list */
export function updateInbox(list) {
  listState = list;
  refreshInbox();
}

/** @param {string} what */
export function openInInbox(what) {
  if (what !== opened) {
    if (!opened) {
      turnedJobs = search.value ? [] : turned;
    }
    opened = what;
    search.value = "";
    turnTo(opened ? [] : turnedJobs);
  }
}

/**
 * @param {string} number
 * @returns {Promise<import("../shared/api.js").Job | null>}
 */
function findJob(number) {
  return call("GET", `jobs/${number}`).catch((error) => {
    if (error instanceof Refusal && error.status) {
      return null;
    }
    throw error;
  });
}

/**
 * A search of a large folder takes a while, so it is repeated only when labels have come or gone.
 * @param {import("../shared/api.js").Query} query
 * @param {JobPage} jobs
 */
async function findLabels(query, jobs) {
  const question = JSON.stringify([query, jobs.since, listState]);
  if (question !== asked.question) {
    asked = { question, answer: await call("GET", "labels", { query: { ...query, earlier: true } }) };
  }
  return asked.answer;
}

/**
 * @param {JobPage} jobs
 * @returns {Promise<Page>}
 */
async function pageOfJobs(jobs) {
  const items = jobs.jobs.map(jobCard);
  if (!jobs.more && jobs.lastEarlierLabel > 0) {
    const earlier = await findLabels({ before: jobs.lastEarlierLabel + 1, order: "newest", limit: 1 }, jobs);
    items.push(...(earlier.labels.length > 0 ? [earlierCard(earlier)] : []));
  }
  const labels = count(listState?.labels ?? 0, "label");
  const all = jobs.total > 0 ? `${labels} in ${count(jobs.total, "job")}` : "No new jobs";
  const summary = turned.length > 0 ? count(jobs.total, "older job") : all;
  return { items, summary, last: jobs.jobs.at(-1)?.number ?? 0, more: jobs.more };
}

/**
 * A job's labels are in the order of printing. All others have the newest first.
 * @param {JobPage} jobs
 * @param {import("../shared/api.js").Job | null} job
 * @returns {Promise<Page>}
 */
async function pageOfLabels(jobs, job) {
  const isJob = opened !== "" && opened !== "earlier";
  if (isJob && !job?.lastLabel) {
    return { items: [], summary: "No labels", last: 0, more: false };
  }
  const newest = opened === "earlier" ? jobs.lastEarlierLabel + 1 : "";
  /** @type {import("../shared/api.js").Query} */
  const range = job
    ? { after: turned.at(-1) ?? Number(job.firstLabel) - 1, before: Number(job.lastLabel) + 1 }
    : { before: turned.at(-1) ?? newest, order: "newest" };
  const page = await findLabels({ ...range, limit: pageSize, text: search.value }, jobs);
  const summary = count(page.total, turned.length > 0 ? "more label" : "label") + (search.value ? " found" : "");
  return { items: labelCards(page.labels), summary, last: page.labels.at(-1)?.number ?? 0, more: page.more };
}

/** @param {import("../shared/api.js").Job | null} job */
function showHeading(job) {
  const isEarlier = opened === "earlier";
  const note = isEarlier ? "These were in the output folder at the start." : "This job is no longer in the list.";
  const build = () => make("div", { className: "heading" },
    make("div", { className: "toolbar" },
      make("a", { href: "#labels" }, "← All jobs"),
      make("h2", {}, isEarlier ? "Earlier labels" : `Job ${opened}`),
      make("span", { className: "muted" }, job ? nameOfSender(job) : note),
      job && timeOf(job.time),
      job && pdfLink(job),
      job && make("a", { href: `#wire/${job.host ?? ""}` }, "Wire")),
    ...(job ? causesOf(job, Infinity) : []));
  showItems(find("list-heading"), opened ? [{ key: [opened, job], build }] : []);
}

/**
 * @param {Page} page
 * @param {boolean} showsJobs
 */
function show(page, showsJobs) {
  const isEmpty = showsJobs && page.items.length === 0 && turned.length === 0;
  lastShown = page.last;
  showItems(find("list"), page.items);
  showText("list-count", page.summary);
  find("welcome").hidden = !isEmpty;
  find("list-tools").hidden = isEmpty;
  find("forget").hidden = opened !== "";
  find("pager").hidden = turned.length === 0 && !page.more;
  find("page-back", HTMLButtonElement).disabled = turned.length === 0;
  find("page-on", HTMLButtonElement).disabled = !page.more;
}

/** @param {number[]} pages */
function turnTo(pages) {
  // A second click may come before the page that the first asked for.
  turned = [...new Set(pages)];
  find("labels-view").scrollTop = 0;
  refreshInbox();
}

function applyLook() {
  find("list").dataset.size = size.value;
  keep("localStorage", "look", { size: size.value, upright: upright.checked });
  refreshInbox();
}

const look = recall("localStorage", "look");
size.value = look?.size ?? "medium";
upright.checked = look?.upright ?? false;
find("list").dataset.size = size.value;
size.onchange = applyLook;
upright.onchange = applyLook;
search.oninput = () => turnTo([]);
find("page-on").onclick = () => turnTo([...turned, lastShown]);
find("page-back").onclick = () => turnTo(turned.slice(0, -1));
find("forget").onclick = () => call("DELETE", "labels").then(refreshInbox, toast);
makeOneStop(find("list"));
