// Labels as cards. Those of continuous media are joined into their strips.
import { root } from "../shared/api.js";
import { make } from "../shared/dom.js";
import { chosenTurns, downloads, pictureOf, textOf, turned, turnedSize } from "./pictures.js";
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

/**
 * What is amiss with some labels.
 * @param {Label[]} labels
 */
export function marks(labels) {
  const warnings = labels.flatMap((label) => label.fields).flatMap((field) => field.warnings).length;
  const refused = Math.max(0, ...labels.map((label) => label.refusedLines));
  return [
    labels.some((label) => label.earlier) && pill("", "earlier"),
    labels.some((label) => !label.png && isUncertain(label.number)) && uncertainMark(),
    ...errorMarks(labels.some((label) => label.cancelled), refused),
    warnings > 0 && pill("warning", count(warnings, "warning")),
  ];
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
    !label.png && timeOf(label.time),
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
  const isCut = strip.number !== null;
  const showsStart = first === strip.firstLabel;
  const showsEnd = last === strip.firstLabel + strip.labels - 1;
  const end = isCut ? "cut" : "not cut yet";
  const share = showsStart && showsEnd ? "" : `, of ${count(strip.labels, "label")}`;
  const png = make("a", { href: `${root}/strips/${strip.number}.png`, download: "" }, "PNG");
  return make("figure", { className: "card strip" },
    make("div", { className: showsStart ? "cut first" : "cut" }, showsStart ? "cut" : "⋯"),
    make("div", { className: "tape" }, ...labels.map((label) => paper(label))),
    make("div", { className: isCut && showsEnd ? "cut last" : "cut" }, showsEnd ? end : "⋯"),
    make("figcaption", {},
      make("b", {}, isCut ? `Strip ${strip.number}` : "Open strip"),
      make("span", { className: "muted" }, labelRange(first, last) + share),
      ...marks(labels),
      isCut && !labels[0].png && make("span", { className: "links" }, png)));
}
