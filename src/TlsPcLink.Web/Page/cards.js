// Labels as cards. Those of continuous media are joined into their strips.
import { root } from "./api.js";
import { count, make } from "./dom.js";
import { downloads, inspect, pictureOf } from "./inspector.js";

/** @typedef {import("./api.js").Label} Label */

/**
 * Shows the labels in the order given. A card that has not changed stays in place, and keeps the focus.
 * @param {HTMLElement} container
 * @param {Label[]} labels
 */
export function showCards(container, labels) {
  const old = new Map([...container.children].map((card) => [card.getAttribute("data-key"), card]));
  const cards = group(labels).map((members) => {
    const key = JSON.stringify(members.map((label) => [label.number, label.time, label.strip]));
    const card = old.get(key) ?? (members[0].strip ? stripCard(members, members[0].strip) : labelCard(members[0]));
    card.setAttribute("data-key", key);
    old.delete(key);
    return card;
  });
  old.forEach((card) => card.remove());
  cards.forEach((card, index) => container.children[index] === card || container.insertBefore(card, container.children[index]));
}

/** @param {Label[]} labels */
function group(labels) {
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

/** @param {Label} label */
function paper(label) {
  const alt = `Label ${label.number}: ${label.testPattern ? "test pattern" : label.fields.map((field) => field.data).join(", ") || "blank"}`;
  const picture = make("img", { loading: "lazy", src: pictureOf(label), alt, width: label.width, height: label.height });
  const button = make("button", { className: "paper", onclick: () => inspect(label) }, picture);
  button.style.setProperty("--width", String(label.width));
  button.style.setProperty("--gap", String(label.strip?.gap ?? 0));
  return button;
}

/** @param {Label[]} labels */
function badges(labels) {
  const warnings = labels.flatMap((label) => label.fields).flatMap((field) => field.warnings).length;
  return [
    labels.some((label) => label.cancelled) && make("span", { className: "pill error" }, "cancelled"),
    warnings > 0 && make("span", { className: "pill warning" }, count(warnings, "warning")),
  ];
}

/** @param {Label} label */
function labelCard(label) {
  const time = !label.png && make("time", { className: "muted" }, new Date(label.time).toLocaleTimeString([], { hourCycle: "h23" }));
  const links = make("span", { className: "links" }, ...downloads(label));
  const caption = make("figcaption", {}, make("b", {}, `#${label.number}`), time, ...badges([label]), links);
  return make("figure", { className: "card" }, paper(label), caption);
}

/**
 * @param {Label[]} members
 * @param {import("./api.js").Strip} strip
 */
function stripCard(members, strip) {
  const labels = members.toSorted((one, other) => one.number - other.number);
  const [first, last] = [labels[0].number, labels[labels.length - 1].number];
  const isWhole = labels.length === strip.labels;
  const links = strip.number !== null && !labels[0].png
    && make("span", { className: "links" }, make("a", { href: `${root}/strips/${strip.number}.png`, download: "" }, "PNG"));
  const end = strip.number === null ? "not cut yet" : isWhole ? "cut" : "⋯";
  return make("figure", { className: "card strip" },
    make("div", { className: first === strip.firstLabel ? "cut first" : "cut" }, first === strip.firstLabel ? "cut" : "⋯"),
    make("div", { className: "tape" }, make("div", {}, ...labels.map(paper))),
    make("div", { className: end === "cut" ? "cut last" : "cut" }, end),
    make("figcaption", {},
      make("b", {}, strip.number === null ? "Open strip" : `Strip ${strip.number}`),
      make("span", { className: "muted" }, (first === last ? `#${first}` : `#${first} to #${last}`) + (isWhole ? "" : `, of ${count(strip.labels, "label")}`)),
      ...badges(labels),
      links));
}
