// Labels as cards. Those of continuous media are joined into their strips.
import { addressOf } from "../shared/api.js";
import { make } from "../shared/dom.js";
import { chosenTurns, downloads, pdfDownload, pictureOf, textOf, turned, turnedSize } from "./pictures.js";
import { isUncertain } from "./uncertain.js";
import { clock, count, labelRange } from "../shared/words.js";

/** @typedef {import("../shared/api.js").Label} Label */

// As in labels.css.
const longestDots = 480;

/**
 * @param {Label[]} labels
 * @returns {import("../shared/dom.js").Item[]}
 */
export function labelCards(labels) {
  return groupByStrip(labels).map((members) => ({
    key: members.map(keyOf),
    build: () => (members[0].strip ? stripCard(members, members[0].strip) : labelCard(members[0])),
  }));
}

/** @param {Label} label */
export function keyOf(label) {
  return [label.number, label.time, label.strip, chosenTurns(label), isUncertain(label.number)];
}

/**
 * @param {Label} label
 * @param {{href?: string, alt?: string}} [link] By default it opens the label.
 */
export function paper(label, { href = `#label/${label.number}`, alt = textOf(label) } = {}) {
  const picture = make("img", { loading: "lazy", src: pictureOf(label), alt });
  const turns = chosenTurns(label);
  const frame = turned(picture, label, turns);
  frame.classList.toggle("long", turnedSize(label, turns).down > longestDots);

  // The playground's labels have no address. Its preview knows them by their value.
  const element = label.png
    ? make("button", { className: "paper", value: String(label.number) }, frame)
    : make("a", { className: "paper", href }, frame);
  element.style.setProperty("--gap", String(label.strip?.gap ?? 0));
  return element;
}

/**
 * @param {string} tone
 * @param {string} text
 */
export function pill(tone, text) {
  return make("span", { className: `pill ${tone}` }, text);
}

/** @param {string} time */
export function timeOf(time) {
  return make("time", { className: "muted", dateTime: time }, clock(time));
}

/** @param {Label} label */
export function timeOfLabel(label) {
  return label.pictureGone ? pill("warning", "picture deleted") : timeOf(label.time);
}

/**
 * What is amiss with some labels.
 * @param {Label[]} labels
 */
export function marks(labels) {
  const refused = Math.max(0, ...labels.map((label) => label.refusedLines));
  return [
    labels.some((label) => label.earlier) && pill("", "earlier"),
    labels.some((label) => !label.png && isUncertain(label.number)) && uncertainMark(),
    ...errorMarks(labels.some((label) => label.cancelled), refused),
    warningMark(labels),
  ];
}

/**
 * The printer gives a warning once for a batch, so the warnings of several labels cannot be added up.
 * @param {Label[]} labels
 */
function warningMark(labels) {
  const counts = labels.map((label) => label.fields.flatMap((field) => field.warnings).length).filter(Boolean);
  const words = labels.length === 1 ? count(counts[0] ?? 0, "warning") : `warnings on ${count(counts.length, "label")}`;
  return counts.length > 0 && pill("warning", words);
}

export function uncertainMark() {
  const title = "The real printer may not have printed it as it is shown";
  return Object.assign(pill("warning", "uncertain"), { title });
}

/**
 * @param {boolean} isCancelled
 * @param {number} refusedLines
 */
export function errorMarks(isCancelled, refusedLines) {
  return [
    isCancelled && pill("error", "cancelled"),
    refusedLines > 0 && pill("error", `${count(refusedLines, "line")} refused`),
  ];
}

/** @param {Label} label */
function labelCard(label) {
  const caption = make("figcaption", {},
    make("b", {}, `#${label.number}`),
    !label.png && timeOfLabel(label),
    ...marks([label]),
    make("span", { className: "links" }, ...downloads(label)));
  return make("figure", { className: "card" }, paper(label), caption);
}

/** @param {Label[]} labels */
function groupByStrip(labels) {
  /** @type {Label[][]} */
  const groups = [];
  for (const label of labels) {
    const last = groups.at(-1);
    if (label.strip && last && last[0].strip?.firstLabel === label.strip.firstLabel) {
      last.push(label);
    } else {
      groups.push([label]);
    }
  }
  return groups;
}

/**
 * @param {Label[]} members Some labels of one strip.
 * @param {import("../shared/api.js").Strip} strip
 */
function stripCard(members, strip) {
  const labels = members.toSorted((one, other) => one.number - other.number);
  const first = labels[0].number;
  const last = labels[labels.length - 1].number;
  const hasEnded = strip.number !== null;
  const showsStart = first === strip.firstLabel;
  const showsEnd = last === strip.firstLabel + strip.labels - 1;
  const uncut = hasEnded || labels[0].earlier ? "not cut" : "not cut yet";
  const end = strip.cut ? "cut" : uncut;
  const share = showsStart && showsEnd ? "" : `, of ${count(strip.labels, "label")}`;
  const { earlier } = labels[0];
  const png = make("a", { href: addressOf(`strips/${strip.number}.png`, { earlier }), download: "" }, "PNG");
  const range = { from: strip.firstLabel, to: strip.firstLabel + strip.labels - 1 };
  const pdf = earlier && pdfDownload(range, `strip-${strip.number}`);
  return make("figure", { className: "card strip" },
    make("div", { className: showsStart ? "cut first" : "cut" }, showsStart ? "start" : "⋯"),
    make("div", { className: "tape" }, ...labels.map((label) => paper(label))),
    make("div", { className: strip.cut && showsEnd ? "cut last" : "cut" }, showsEnd ? end : "⋯"),
    make("figcaption", {},
      make("b", {}, hasEnded ? `Strip ${strip.number}` : "Open strip"),
      make("span", { className: "muted" }, labelRange(first, last) + share),
      ...marks(labels),
      hasEnded && !labels[0].png && make("span", { className: "links" }, png, pdf)));
}
