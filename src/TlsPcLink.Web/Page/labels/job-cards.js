// Jobs as cards: a label, a stack of labels, strips, or only the reason why nothing printed.
import { errorMarks, keyOf, labelCards, paper, pill, timeOf, timeOfLabel, uncertainMark } from "./cards.js";
import { make } from "../shared/dom.js";
import { downloads, pdfDownload, textOf } from "./pictures.js";
import { isUncertain } from "./uncertain.js";
import { count, describe, finding, followersNote, labelRange, lossNote, nameOfSender } from "../shared/words.js";

/** @typedef {import("../shared/api.js").Job} Job */

const causesOnCard = 2;

/**
 * @param {Job} job
 * @returns {import("../shared/dom.js").Item}
 */
export function jobCard(job) {
  return {
    key: { ...job, preview: job.preview.map(keyOf), isUncertain: isUncertain(job.firstLabel, job.lastLabel) },
    build: () => (job.preview.length > 0 ? printedCard(job) : failedCard(job)),
  };
}

/**
 * @param {import("../shared/api.js").LabelPage} earlier The last of the labels that the folder held at the start.
 * @returns {import("../shared/dom.js").Item}
 */
export function earlierCard({ labels: [last], total }) {
  const link = { href: "#earlier", alt: `${count(total, "earlier label")}, up to ${textOf(last)}` };
  const build = () => make("figure", { className: total > 1 ? "card stack" : "card" },
    paper(last, link),
    make("figcaption", {}, make("b", {}, count(total, "label")), timeOfLabel(last), pill("", "earlier")));
  return { key: [total, keyOf(last)], build };
}

/**
 * @param {Job} job
 * @param {number} most How many causes to show.
 */
export function causesOf(job, most) {
  const shown = job.causes.slice(0, most);
  return [...shown.map(finding), ...othersOf(job, shown.length)];
}

/**
 * @param {Job} job
 * @param {number} shown How many of its errors are shown.
 */
export function othersOf(job, shown) {
  const others = job.errors - shown;
  return [
    others > 0 && make("p", { className: "muted" }, `And ${count(others, "other error")}.`),
    job.followers > 0 && make("p", { className: "muted" }, `${followersNote(job.followers)}.`),
  ];
}

/** @param {Job} job */
export function lossOf(job) {
  return lossNote(job) !== "" && make("p", { className: "finding error" }, lossNote(job));
}

/** @param {Job} job */
export function pdfLink(job) {
  const { firstLabel, lastLabel } = job;
  return firstLabel !== null && pdfDownload({ from: firstLabel, to: Number(lastLabel) }, `job-${job.number}`);
}

/** @param {Job} job */
function printedCard(job) {
  const label = job.preview[0];
  const isStrip = label.strip !== null;
  const isStack = job.labels > 1 && !isStrip;
  const address = `#job/${job.number}`;
  const stackLink = { href: address, alt: `${count(job.labels, "label")}, from ${textOf(label)}` };
  const caption = make("figcaption", {},
    !isStrip && make("b", {}, labelRange(label.number, job.lastLabel ?? label.number)),
    (isStack || job.labels > job.preview.length) && make("span", {}, count(job.labels, "label")),
    timeOf(job.time),
    ...marksOf(job, address),
    make("span", { className: "links" },
      ...(isStack || isStrip ? [] : downloads(label)),
      isStrip && job.labels > job.preview.length && make("a", { href: address }, "All"),
      make("a", { href: address }, "Details"),
      pdfLink(job)));
  return make("figure", { className: isStack ? "card stack" : "card" },
    isStrip ? strips(job.preview) : paper(label, isStack ? stackLink : {}),
    job.errors > 0 && make("div", { className: "causes" }, ...causesOf(job, 1)),
    lossNote(job) !== "" && make("div", { className: "causes" }, lossOf(job)),
    caption);
}

/**
 * They stand for all of the job's labels, and lead to its diagnostics.
 * @param {Job} job
 * @param {string} href
 */
function marksOf(job, href) {
  const title = job.errors === 0 && job.causes.length > 0 ? describe(job.causes[0]) : "";
  return [
    isUncertain(job.firstLabel, job.lastLabel) && uncertainMark(),
    ...errorMarks(job.cancelled, job.preview[0].refusedLines),
    job.warnings > 0 && make("a", { className: "pill warning", href, title }, count(job.warnings, "warning")),
  ];
}

/** @param {import("../shared/api.js").Label[]} labels */
function strips(labels) {
  return make("div", { className: "strips" }, ...labelCards(labels).map((card) => card.build()));
}

/** @param {Job} job */
function failedCard(job) {
  const tone = job.errors > 0 || lossNote(job) ? "error" : "warning";
  const title = job.labels > 0 ? `${count(job.labels, "label")}, no longer listed` : "Nothing printed";
  return make("figure", { className: `card failed ${tone}` },
    make("div", { className: "causes sheet" }, make("strong", {}, title),
      ...causesOf(job, causesOnCard), lossOf(job)),
    make("figcaption", {},
      make("span", {}, nameOfSender(job)),
      timeOf(job.time),
      make("span", { className: "links" }, make("a", { href: `#job/${job.number}` }, "Details"))));
}
