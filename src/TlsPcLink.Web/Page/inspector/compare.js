// Two labels, dot by dot. They are laid together at their top left corners, where the printer counts from.
import { make } from "../shared/dom.js";
import { pictureOf } from "../labels/pictures.js";
import { count } from "../shared/words.js";

/**
 * @typedef {import("../shared/api.js").Label} Label
 * @typedef {{picture: HTMLCanvasElement, verdict: import("../shared/dom.js").Child[]}} Comparison
 */

// The colour of a dot that neither label has, only the first, only the second, and both. As in inspector.css.
const colours = [[255, 255, 255], [26, 86, 176], [214, 96, 0], [200, 204, 210]];

/**
 * @param {Label} label
 * @param {Label} other
 * @returns {Promise<Comparison>}
 */
export async function compare(label, other) {
  const width = Math.max(label.width, other.width);
  const height = Math.max(label.height, other.height);
  const first = await pixelsOf(label, width, height);
  const second = await pixelsOf(other, width, height);
  const image = new ImageData(width, height);
  const totals = [0, 0, 0, 0];
  for (let at = 0; at < image.data.length; at += 4) {
    const kind = (first[at] < 128 ? 1 : 0) + (second[at] < 128 ? 2 : 0);
    totals[kind]++;
    image.data.set(colours[kind], at);
    image.data[at + 3] = 255;
  }
  const picture = make("canvas", { width, height, role: "img", ariaLabel: "The dots of both labels" });
  picture.getContext("2d")?.putImageData(image, 0, 0);
  return { picture, verdict: verdict(label, other, totals[1], totals[2]) };
}

/**
 * @param {Label} label
 * @param {Label} other
 * @param {number} onlyFirst
 * @param {number} onlySecond
 */
function verdict(label, other, onlyFirst, onlySecond) {
  const isSameSize = label.width === other.width && label.height === other.height;
  const size = !isSameSize && ` The sizes differ: #${other.number} is ${other.width} × ${other.height} dots.`;
  if (onlyFirst + onlySecond === 0) {
    return [`#${label.number} and #${other.number} have the same dots.`, size];
  }
  return [
    make("span", { className: "key first" }, `${count(onlyFirst, "dot")} only in #${label.number}`),
    ", ",
    make("span", { className: "key second" }, `${count(onlySecond, "dot")} only in #${other.number}`),
    ".",
    size,
  ];
}

/**
 * @param {Label} label
 * @param {number} width
 * @param {number} height
 */
async function pixelsOf(label, width, height) {
  const picture = make("img", { src: pictureOf(label) });
  await picture.decode().catch(() => {
    throw new Error(`The picture of label ${label.number} is gone; print it again.`);
  });
  const paper = /** @type {CanvasRenderingContext2D} */ (make("canvas", { width, height }).getContext("2d"));
  paper.fillStyle = "#fff";
  paper.fillRect(0, 0, width, height);
  paper.drawImage(picture, 0, 0);
  return paper.getImageData(0, 0, width, height).data;
}
