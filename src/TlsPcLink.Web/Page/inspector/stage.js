// The inspector's picture: a label with its rulers, and each field's box tied to its record and its warnings.
import { pill } from "../labels/cards.js";
import { dotSize, fill, find, make } from "../shared/dom.js";
import { pictureOf, placeBox, turned, turnedSize } from "../labels/pictures.js";
import { ruler, thickness } from "./ruler.js";
import { finding } from "../shared/words.js";

/** @typedef {import("../shared/api.js").Label} Label */

const zoom = find("zoom", HTMLInputElement);
const unit = find("unit", HTMLSelectElement);

/**
 * Lists the fields that printed, with each refused line in its place among them.
 * @param {Label} label
 */
export function showFields(label) {
  const none = label.testPattern ? "The test pattern has no fields." : "This label is blank.";
  const forgotten = "The printer refused a part of this label's format. If its job was kept, the playground shows it.";
  const refusedBefore = (/** @type {number} */ index) =>
    label.refused.filter((line) => line.fieldsBefore === index).map(refusedRow);
  fill(find("fields"),
    label.earlier && label.refusedLines > 0 && make("li", { className: "muted", tabIndex: 0 }, forgotten),
    ...label.fields.flatMap((field, index) => [...refusedBefore(index), fieldRow(field, index)]),
    ...refusedBefore(label.fields.length),
    label.fields.length === 0 && make("li", { className: "muted", tabIndex: 0 }, none));
}

/**
 * @param {Label} label
 * @param {number} turns
 */
export function zoomToFit(label, turns) {
  const stage = find("stage");
  const { across, down } = turnedSize(label, turns);
  const scale = Math.min((stage.clientWidth - 90) / across, (stage.clientHeight - 80) / down);
  zoom.valueAsNumber = Math.floor(scale / dotSize());
}

/**
 * The rulers turn with the label, so they still count rows and columns as the printer does.
 * @param {Label} label
 * @param {number} turns
 * @param {HTMLCanvasElement} [comparison] It takes the place of the picture and its boxes.
 */
export function drawStage(label, turns, comparison) {
  const scale = zoom.valueAsNumber * dotSize();
  const isInches = unit.value === "in";
  const dotsPerUnit = isInches ? label.dpi : label.dpi / 25.4;
  const size = [label.width, label.height].map((dots) => (dots / dotsPerUnit).toFixed(isInches ? 2 : 1));
  find("inspector-size").textContent = `${label.width} × ${label.height} dots, ${size.join(" × ")} ${unit.value}`;
  find("zoom-text").textContent = `${zoom.value}×`;

  const width = (comparison ?? label).width * scale;
  const height = (comparison ?? label).height * scale;
  const picture = comparison ?? make("img", { src: pictureOf(label), alt: `Label ${label.number}` });
  const boxes = comparison ? [] : label.fields.map((_, index) => fieldBox(label, index));
  const ruled = make("div", { className: "ruled" },
    make("span", { className: "ruler-unit" }, unit.value),
    ruler("top", width, dotsPerUnit * scale, unit.value),
    ruler("left", height, dotsPerUnit * scale, unit.value),
    make("div", { className: "specimen" }, picture, ...boxes));
  fill(find("stage"), turned(ruled, { width: width + thickness.left, height: height + thickness.top }, turns));
}

/** @param {Label["refused"][number]} line */
function refusedRow(line) {
  return make("li", { className: "refused", tabIndex: 0 },
    make("strong", {}, pill("error", "refused"), " Not on the label"),
    make("code", {}, line.text),
    finding(line.error));
}

/**
 * @param {import("../shared/api.js").Field} field
 * @param {number} index
 */
function fieldRow(field, index) {
  const { record } = field;
  const box = `${field.width} × ${field.height} dots at ${field.x}, ${field.y}.`;
  const source = record?.line ? `line ${record.line}` : `offset ${record?.offset}`;
  const replaced = record && record.replacedAt !== null ? " A later <STX>U has replaced its data." : "";
  const counted = record?.hasCounter ? " A counter steps its data." : "";
  const words = record ? `${record.words}.${replaced}${counted} From ${source}; ${box}` : `${field.kind}; ${box}`;
  const onChosen = () => choose(index);
  return make("li", { className: "field", tabIndex: 0, onfocus: onChosen, onpointerenter: onChosen },
    make("strong", {}, make("span", { className: "field-number" }, String(index + 1)), field.data),
    record && make("code", {}, record.text),
    make("span", { className: "muted" }, words),
    ...field.warnings.map(finding));
}

/**
 * @param {Label} label
 * @param {number} index
 */
function fieldBox(label, index) {
  const field = label.fields[index];
  const row = /** @type {HTMLElement} */ (find("fields").querySelectorAll(".field")[index]);
  const box = make("div", { className: "box", title: field.record?.text ?? field.data });
  box.classList.toggle("warning", field.warnings.length > 0);
  box.classList.toggle("chosen", row.classList.contains("chosen"));
  box.onpointerenter = () => choose(index);
  box.onclick = () => row.focus();
  return placeBox(box, field, label);
}

/** @param {number} index */
function choose(index) {
  for (const items of [find("fields").querySelectorAll(".field"), find("stage").querySelectorAll(".box")]) {
    items.forEach((item, at) => item.classList.toggle("chosen", at === index));
  }
}
