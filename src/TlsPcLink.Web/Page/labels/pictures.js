// Where a label's files are, and how its picture is shown.
import { addressOf, request, root } from "../shared/api.js";
import { find, make, saveFile } from "../shared/dom.js";
import { toast } from "../shared/toast.js";

/** @typedef {import("../shared/api.js").Label} Label */

/**
 * A label of the playground carries its picture with it. The time tells a label from one of the same number before
 * a restart.
 * @param {Label} label
 */
export function pictureOf(label) {
  return label.png
    ? `data:image/png;base64,${label.png}`
    : `${root}/labels/${label.number}.png?earlier=${label.earlier}&at=${encodeURIComponent(label.time)}`;
}

/** @param {Label} label */
export function downloads(label) {
  const png = make("a", { href: pictureOf(label), download: label.file, title: "Download the picture" }, "PNG");
  const href = `${root}/labels/${label.number}.job?earlier=${label.earlier}`;
  const job = make("a", { href, download: "", title: "Download a job that prints it" }, "Job");
  if (label.pictureGone) {
    return [job];
  }
  const pdf = label.earlier && pdfDownload({ from: label.number, to: label.number }, `label-${label.number}`);
  return label.png ? [png] : [png, job, pdf];
}

/**
 * A browser does not say why a link's download has failed, so the page fetches it.
 * @param {{from?: number, to: number}} range
 * @param {string} name
 */
export function pdfDownload(range, name) {
  const query = { ...range, earlier: true };
  const link = make("a", { href: addressOf("labels.pdf", query), title: "Download at true size" }, "PDF");
  link.onclick = (event) => {
    event.preventDefault();
    request("GET", "labels.pdf", { query })
      .then(async (response) => saveFile(await response.blob(), `${name}.pdf`))
      .catch(toast);
  };
  return link;
}

/** @param {Label} label */
export function textOf(label) {
  const text = label.testPattern ? "test pattern" : label.fields.map((field) => field.data).join(", ");
  return `Label ${label.number}: ${text || "blank"}`;
}

/**
 * The quarter turns, clockwise, after which most of the label's text and barcodes are upright.
 * @param {Label} label
 */
function turnsToUpright(label) {
  const fields = label.fields.filter((field) => field.kind !== "image");
  const votes = [0, 270, 180, 90].map((rotation) => fields.filter((field) => field.rotation === rotation).length);
  return votes.indexOf(Math.max(...votes));
}

/**
 * The turns with which the label is first shown.
 * @param {Label} label
 */
export function chosenTurns(label) {
  return find("upright", HTMLInputElement).checked ? turnsToUpright(label) : 0;
}

/**
 * @param {{width: number, height: number}} size
 * @param {number} turns
 */
export function turnedSize({ width, height }, turns) {
  return turns % 2 === 1 ? { across: height, down: width } : { across: width, down: height };
}

/**
 * Puts an element in a frame that has its size after it is turned. The style sheet says how large a unit is.
 * @param {HTMLElement} element
 * @param {{width: number, height: number}} size
 * @param {number} turns
 */
export function turned(element, size, turns) {
  const { across, down } = turnedSize(size, turns);
  const frame = make("span", { className: turns % 2 === 1 ? "frame sideways" : "frame" }, element);
  frame.style.setProperty("--across", String(across));
  frame.style.setProperty("--down", String(down));
  frame.style.setProperty("--turns", String(turns));
  return frame;
}

/**
 * Lays an element over a field's dots.
 * @template {HTMLElement} Box
 * @param {Box} box
 * @param {import("../shared/api.js").Field} field
 * @param {Label} label
 */
export function placeBox(box, field, label) {
  box.style.left = `${(100 * field.x) / label.width}%`;
  box.style.top = `${(100 * field.y) / label.height}%`;
  box.style.width = `${(100 * field.width) / label.width}%`;
  box.style.height = `${(100 * field.height) / label.height}%`;
  return box;
}
