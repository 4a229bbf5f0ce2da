// The playground's text area, with line numbers and marks drawn behind it. Only the lines in sight are drawn.
import { find, make } from "./dom.js";

/** @typedef {{severity: string, line?: number, column?: number}} Mark */

// As in views.css.
const [lineHeight, padding, gutter] = [20, 10, 46];

export const editor = find("job", HTMLTextAreaElement);

/** @type {Mark[]} */
let marks = [];

/** @param {Mark[]} found */
export function markLines(found) {
  marks = found;
  draw();
}

/** @param {Mark} mark */
export function goTo({ line = 1, column = 1 }) {
  const at = editor.value.split("\n", line - 1).reduce((sum, text) => sum + text.length + 1, 0) + column - 1;
  editor.focus();
  editor.setSelectionRange(at, at + 1);
  editor.scrollTop = line * lineHeight - editor.clientHeight / 2;
}

function draw() {
  const first = Math.max(Math.floor(editor.scrollTop / lineHeight), 1);
  const last = Math.min(first + editor.clientHeight / lineHeight + 1, editor.value.split("\n").length);
  const rows = [];
  for (let line = first; line <= last; line++) {
    const here = marks.filter((mark) => mark.line === line);
    const worst = here.find((mark) => mark.severity === "error") ?? here.at(0);
    const caret = worst && make("mark", {});
    caret?.style.setProperty("left", `calc(${gutter + padding - editor.scrollLeft}px + ${(worst?.column ?? 1) - 1}ch)`);
    const row = make("div", { className: worst?.severity ?? "" }, make("span", {}, String(line)), caret);
    row.style.top = `${padding + (line - 1) * lineHeight - editor.scrollTop}px`;
    rows.push(row);
  }
  find("editor-lines").replaceChildren(...rows);
}

editor.addEventListener("scroll", draw);
editor.addEventListener("input", draw);
new ResizeObserver(draw).observe(editor);
