// The list: jobs, or the labels of one job, of earlier runs or of a search. It holds one page and fetches that again
// when something happens, so a large batch costs no more than a small one.
import { call, printerId } from "../shared/api.js";
import { labelCards } from "./cards.js";
import { coalesce, find, showItems, showText } from "../shared/dom.js";
import { earlierCard, jobCard } from "./job-cards.js";
import { findJob, showJobPage } from "./job-page.js";
import { makeOneStop } from "../shared/one-stop.js";
import { keep, recall } from "../shared/store.js";
import { dismissLinkedToast, toast, toastUnlessOffline } from "../shared/toast.js";
import { markJobSeen, noteErrors } from "../shared/unseen.js";
import { count, pagePlace } from "../shared/words.js";

/**
 * @typedef {import("../shared/api.js").JobPage} JobPage
 * @typedef {import("../shared/api.js").LabelPage} LabelPage
 * @typedef {import("../shared/dom.js").Item} Item
 * @typedef {{items: Item[], summary: string, range: string, last: number, more: boolean}} Page
 * @typedef {object} Place Where the reader is in one list.
 * @property {number[]} turned For each page turned: the number after which it starts.
 * @property {string} search
 * @property {number} scroll
 */

const pageSize = 48;
const mostFailedJobs = 1000;
const view = find("labels-view");
const search = find("search", HTMLInputElement);
const size = find("thumbnails", HTMLSelectElement);
const upright = find("upright", HTMLInputElement);
const question = find("forget-dialog", HTMLDialogElement);

/** What is open: "" for all jobs, "earlier", or a job's number. */
let opened = "";

/** @type {Place} */
let place = { turned: [], search: "", scroll: 0 };

/** Where each list was left, so that Back returns there. */
const places = new Map([[opened, place]]);

/** The view still shows another page, or has been hidden, so its scroll position is not the place's. */
let isArriving = false;

/** @type {import("../shared/api.js").Printer["list"] | undefined} */
let listState;
let lastShown = 0;
let since = "";

/** The answers about labels, for as long as the list stays as it is. */
let answered = { state: "", pages: /** @type {Map<string, LabelPage>} */ (new Map()) };

const refreshInbox = coalesce(async () => {
  const wantedNow = () => JSON.stringify([opened, place.turned, place.search]);
  const wanted = wantedNow();
  const showsJobs = !opened && !place.search;
  /** @type {JobPage} */
  const jobs = await call("GET", "jobs", { query: { limit: showsJobs && place.turned.length === 0 ? pageSize : 1 } });
  noteErrors(jobs);
  if (since !== jobs.since) {
    since = jobs.since;
    dismissLinkedToast();
    places.forEach((old) => Object.assign(old, { turned: [], scroll: 0 }));
  }
  const job = opened && opened !== "earlier" ? await findJob(opened) : null;
  const page = showsJobs ? await pageOfJobs(jobs) : await pageOfLabels(jobs, job);
  if (wanted !== wantedNow()) {
    refreshInbox();
    return;
  }
  showJobPage(opened, job, jobs.lastEarlierLabel);
  show(page, showsJobs, job?.labels === 0);
  if (job && document.body.dataset.view === "labels") {
    markJobSeen(job);
  }
}, 250, toastUnlessOffline);

/** @param {import("../shared/api.js").Printer["list"]} list */
export function updateInbox(list) {
  listState = list;
  refreshInbox();
}

/** @param {string} what */
export function openInInbox(what) {
  opened = what;
  place = places.get(what) ?? { turned: [], search: "", scroll: 0 };
  places.set(what, place);
  search.value = place.search;
  isArriving = true;
  refreshInbox();
}

/**
 * A search of a large folder takes a while, so it is repeated only when labels have come or gone.
 * @param {import("../shared/api.js").Query} query
 * @returns {Promise<LabelPage>}
 */
async function findLabels(query) {
  const state = JSON.stringify([since, listState?.labels, listState?.lastLabel, listState?.lastStrip, place.search]);
  answered = state === answered.state ? answered : { state, pages: new Map() };
  const { pages } = answered;
  const key = JSON.stringify(query);
  const page = pages.get(key) ?? (await call("GET", "labels", { query: { ...query, earlier: true } }));
  pages.set(key, page);
  return page;
}

/**
 * @param {JobPage} newest
 * @returns {Promise<Page>}
 */
async function pageOfJobs(newest) {
  const before = place.turned.at(-1);
  /** @type {JobPage} */
  const jobs = before ? await call("GET", "jobs", { query: { limit: pageSize, before } }) : newest;
  const items = jobs.jobs.map(jobCard);
  if (!jobs.more && jobs.lastEarlierLabel > 0) {
    const earlier = await findLabels({ before: jobs.lastEarlierLabel + 1, order: "newest", limit: 1 });
    items.push(...(earlier.labels.length > 0 ? [earlierCard(earlier)] : []));
  }
  const labels = count(listState?.labels ?? 0, "label");
  return {
    items,
    summary: newest.total > 0 ? `${labels} in ${count(newest.total, "job")}` : "No new jobs",
    range: pagePlace(newest.total - jobs.total, jobs.jobs.length, newest.total),
    last: jobs.jobs.at(-1)?.number ?? 0,
    more: jobs.more,
  };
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
    return { items: [], summary: "No labels", range: "", last: 0, more: false };
  }
  const newest = opened === "earlier" ? jobs.lastEarlierLabel + 1 : "";
  /** @type {import("../shared/api.js").Query} */
  const range = job
    ? { after: Number(job.firstLabel) - 1, before: Number(job.lastLabel) + 1 }
    : { before: newest, order: "newest" };
  const query = { ...range, limit: pageSize, ...searchOf(range) };
  const turned = place.turned.at(-1);
  const all = await findLabels(query);
  const page = turned ? await findLabels({ ...query, [job ? "after" : "before"]: turned }) : all;
  const failed = opened ? undefined : await findFailedJobs();
  const failedJobs = failed?.total ? ` and ${count(failed.total, "failed job")}` : "";
  const cut = failed?.more ? `; the newest ${count(mostFailedJobs, "failed job")} are shown` : "";
  return {
    items: [...(failed && !turned ? failed.jobs.map(jobCard) : []), ...labelCards(page.labels)],
    summary: count(all.total, "label") + failedJobs + (place.search ? " found" : "") + cut,
    range: pagePlace(all.total - page.total, page.labels.length, all.total),
    last: page.labels.at(-1)?.number ?? 0,
    more: page.more,
  };
}

/**
 * A search such as #379 is for the label with that number. Any other is for text.
 * @param {import("../shared/api.js").Query} range
 * @returns {import("../shared/api.js").Query}
 */
function searchOf(range) {
  const number = Number(/^#(\d{1,9})$/.exec(place.search)?.[1]);
  const isInRange = number > Number(range.after ?? 0) && (!range.before || number < Number(range.before));
  return isInRange ? { after: number - 1, before: number + 1 } : { text: place.search };
}

/** @returns {Promise<JobPage>} */
function findFailedJobs() {
  return call("GET", "jobs", { query: { text: place.search, limit: mostFailedJobs } });
}

/**
 * @param {Page} page
 * @param {boolean} showsJobs
 * @param {boolean} printedNothing
 */
function show(page, showsJobs, printedNothing) {
  const isFirst = place.turned.length === 0;
  const isEmpty = showsJobs && page.items.length === 0 && isFirst;
  lastShown = page.last;
  showItems(find("list"), page.items);
  showText("list-count", page.summary);
  showText("page-place", page.range);
  find("welcome").hidden = !isEmpty;
  find("list-tools").hidden = isEmpty || printedNothing;
  find("forget").hidden = opened !== "";
  find("pager").hidden = isFirst && !page.more;
  find("page-back", HTMLButtonElement).disabled = isFirst;
  find("page-on", HTMLButtonElement).disabled = !page.more;
  if (isArriving && view.checkVisibility()) {
    isArriving = false;
    view.scrollTop = place.scroll;
  }
}

/** @param {number[]} pages */
function turnTo(pages) {
  // A second click may come before the page that the first asked for.
  Object.assign(place, { turned: [...new Set(pages)], search: search.value.trim(), scroll: 0 });
  isArriving = true;
  refreshInbox();
}

function forget() {
  question.close();
  call("DELETE", "labels", { query: { earlier: true } }).then(refreshInbox, toast);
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
find("page-on").onclick = () => turnTo([...place.turned, lastShown]);
find("page-back").onclick = () => turnTo(place.turned.slice(0, -1));
find("forget").onclick = () => question.showModal();
find("forget-cancel").onclick = () => question.close();
find("forget-now").onclick = forget;
view.onscroll = () => {
  if (!isArriving && view.checkVisibility()) {
    place.scroll = view.scrollTop;
  }
};
showText("forget-files", printerId ? "This printer saves no files." : "The files in the output folder stay.");
makeOneStop(find("list"));
