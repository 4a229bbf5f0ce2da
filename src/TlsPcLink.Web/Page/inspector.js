// One label up close, with each field's box tied to its record and its warnings.
import { root } from "./api.js";
import { describe, dotSize, find, make } from "./dom.js";
import { ruler } from "./ruler.js";

/** @typedef {import("./api.js").Label} Label */

const dialog = find("inspector", HTMLDialogElement);
const zoom = find("zoom", HTMLInputElement);
const unit = find("unit", HTMLSelectElement);

/**
 * A label of the playground carries its picture with it. The time tells a label from one of the same number before a restart.
 * @param {Label} label
 */
export function pictureOf(label) {
  return label.png ? `data:image/png;base64,${label.png}` : `${root}/labels/${label.number}.png?at=${encodeURIComponent(label.time)}`;
}

/** @param {Label} label */
export function downloads(label) {
  const png = make("a", { href: pictureOf(label), download: label.file, title: "Download the picture" }, "PNG");
  return label.png ? [png] : [png, make("a", { href: `${root}/labels/${label.number}.job`, download: "", title: "Download the job that printed it" }, "Job")];
}

/** @param {Label} label */
export function inspect(label) {
  find("inspector-title").textContent = `Label ${label.number}${label.cancelled ? ", cancelled" : ""}`;
  find("inspector-links").replaceChildren(...downloads(label));
  find("fields").replaceChildren(...label.fields.map(fieldRow));
  if (label.fields.length === 0) {
    find("fields").append(make("li", { className: "muted" }, label.testPattern ? "The test pattern has no fields." : "This label is blank."));
  }
  dialog.showModal();
  const stage = find("stage");
  zoom.valueAsNumber = Math.floor(Math.min((stage.clientWidth - 90) / label.width, (stage.clientHeight - 80) / label.height) / dotSize());
  (zoom.oninput = unit.onchange = () => draw(label))();
}

/**
 * @param {import("./api.js").Field} field
 * @param {number} index
 */
function fieldRow(field, index) {
  const source = field.record.line ? `line ${field.record.line}` : `offset ${field.record.offset}`;
  return make("li", { tabIndex: 0, onfocus: () => choose(index), onpointerenter: () => choose(index) },
    make("strong", {}, make("span", { className: "field-number" }, String(index + 1)), field.data),
    make("code", {}, field.record.text),
    make("span", { className: "muted" }, `${field.record.words}. From ${source}; ${field.width} × ${field.height} dots at ${field.x}, ${field.y}.`),
    ...field.warnings.map((warning) => make("p", { className: "finding warning" }, make("b", {}, `${warning.code}: `), describe(warning))));
}

/** @param {number} index */
function choose(index) {
  for (const items of [find("fields").children, find("stage").querySelectorAll(".box")]) {
    [...items].forEach((item, at) => item.classList.toggle("chosen", at === index));
  }
}

/** @param {Label} label */
function draw(label) {
  const scale = zoom.valueAsNumber * dotSize();
  const dotsPerUnit = unit.value === "in" ? label.dpi : label.dpi / 25.4;
  const pixels = (/** @type {number} */ dots) => `${dots * scale}px`;
  const size = [label.width, label.height].map((dots) => (dots / dotsPerUnit).toFixed(unit.value === "in" ? 2 : 1)).join(" × ");
  find("inspector-size").textContent = `${label.width} × ${label.height} dots, ${size} ${unit.value}`;
  find("zoom-text").textContent = `${zoom.value}×`;

  const picture = make("img", { src: pictureOf(label), alt: `Label ${label.number}` });
  Object.assign(picture.style, { width: pixels(label.width), height: pixels(label.height) });
  const boxes = label.fields.map((field, index) => {
    const row = /** @type {HTMLElement} */ (find("fields").children[index]);
    const className = `box ${field.warnings.length > 0 ? "warning" : ""} ${row.classList.contains("chosen") ? "chosen" : ""}`;
    const box = make("div", { className, title: field.record.text, onpointerenter: () => choose(index), onclick: () => row.focus() });
    Object.assign(box.style, { left: pixels(field.x), top: pixels(field.y), width: pixels(field.width), height: pixels(field.height) });
    return box;
  });
  find("stage").replaceChildren(make("div", { className: "ruled" },
    make("span", { className: "ruler-unit" }, unit.value),
    ruler("top", label.width * scale, dotsPerUnit * scale, unit.value),
    ruler("left", label.height * scale, dotsPerUnit * scale, unit.value),
    make("div", { className: "specimen" }, picture, ...boxes)));
}

find("inspector-close").onclick = () => dialog.close();
dialog.addEventListener("click", (event) => event.target === dialog && dialog.close());
