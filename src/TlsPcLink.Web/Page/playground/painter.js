// Draws the editor's text behind its text area, with colours and line numbers. Only the lines in sight are drawn.
import { find, make } from "../shared/dom.js";
import { marksIn } from "./folding.js";

/** @typedef {import("../shared/api.js").Span & {name: string}} Colour A name is a class in playground.css. */

// As in playground.css.
export const lineHeight = 21;
const padding = 10;

const area = find("job", HTMLTextAreaElement);

/** @param {Colour[]} colours With their places in what the text area shows. */
export function paint(colours) {
  const text = area.value;
  const marks = marksIn(text);
  const all = [...colours, ...marks.map(({ start, end }) => ({ start, end, name: "folded" }))];
  const top = area.scrollTop - padding;
  const rows = [];
  let start = 0;
  for (let index = 0; start <= text.length && index * lineHeight < top + area.clientHeight; index++) {
    const lineEnd = text.indexOf("\n", start);
    const end = lineEnd < 0 ? text.length : lineEnd;
    if ((index + 1) * lineHeight > top) {
      const foldedLines = marks.filter((mark) => mark.end <= start).map((mark) => mark.data.split("\n").length - 1);
      const row = rowOf(text, { start, end }, foldedLines.reduce((sum, lines) => sum + lines, index + 1), all);
      row.style.top = `${index * lineHeight - top}px`;
      rows.push(row);
    }
    start = end + 1;
  }
  find("editor-lines").style.setProperty("--scrolled", `${area.scrollLeft}px`);
  find("editor-lines").replaceChildren(...rows);
}

/**
 * @param {string} text
 * @param {import("../shared/api.js").Span} line
 * @param {number} number The line's number in the whole job, as messages give it.
 * @param {Colour[]} colours
 */
function rowOf(text, line, number, colours) {
  const here = colours.filter((colour) => colour.start <= line.end && colour.end >= line.start);
  const clamp = (/** @type {number} */ index) => Math.max(line.start, Math.min(index, line.end));
  const edges = [line.start, line.end, ...here.flatMap((colour) => [clamp(colour.start), clamp(colour.end)])];
  const cuts = [...new Set(edges)].sort((one, other) => one - other);
  const pieces = cuts.slice(1).map((end, index) => {
    const start = cuts[index];
    const names = here.filter((colour) => colour.start <= start && colour.end >= end).map((colour) => colour.name);
    return make("span", { className: names.join(" ") }, text.slice(start, end));
  });
  const has = (/** @type {string} */ name) => here.some((colour) => colour.name === name && colour.start >= line.start);
  const tone = ["error", "warning"].find(has) ?? "";
  return make("div", { className: `line ${tone} ${has("current") ? "chosen" : ""}` },
    make("span", { className: "code" }, ...pieces),
    make("span", { className: "number" }, String(number)));
}
