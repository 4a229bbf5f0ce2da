// The playground's label, large, with a box on each field that can be chosen and moved.
import { labelCards, marks } from "../labels/cards.js";
import { dotSize, fill, find, make, showItems } from "../shared/dom.js";
import { inspect } from "../inspector/inspector.js";
import { makeOneStop } from "../shared/one-stop.js";
import { pictureOf, placeBox, textOf } from "../labels/pictures.js";

/**
 * @typedef {import("../shared/api.js").Label} Label
 * @typedef {object} Handlers A field is known by its record's offset.
 * @property {(offset: number) => void} choose
 * @property {(offset: number, across: number, down: number, unit: "dots" | "steps") => number[] | undefined} move
 *   It gives the dots by which the field has moved.
 */

const preview = find("preview");
const largestZoom = 4;
const leastInSight = 8;

/** @type {Record<string, [number, number]>} */
const arrows = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

/** @type {Handlers} */
let handlers;

/** @type {Label[]} */
let labels = [];
let total = 0;
let shownNumber = 1;

/** What is drawn. Drawing it again would take a box from under the pointer. */
let drawn = "";
let isDragging = false;

/** @type {number | undefined} */
let chosenOffset;

/** @param {Handlers} given */
export function startPreview(given) {
  handlers = given;
}

/**
 * @param {Label[]} rendered The first ones.
 * @param {number} printed How many the job prints.
 */
export function showPreview(rendered, printed) {
  labels = rendered;
  total = printed;
  showItems(find("preview-list"), labels.length > 1 || labels[0]?.strip ? labelCards(labels) : []);
  draw();
}

/** @returns {Label | undefined} */
export function previewedLabel() {
  return labels.find((label) => label.number === shownNumber) ?? labels.at(0);
}

/**
 * Marks a record's field.
 * @param {number | undefined} offset
 * @param {boolean} mayTurn Whether to turn to the first label that has it.
 */
export function chooseField(offset, mayTurn) {
  const hasIt = (/** @type {Label | undefined} */ label) =>
    label?.fields.some((field) => field.record?.offset === offset);
  const other = hasIt(previewedLabel()) ? undefined : labels.find(hasIt);
  chosenOffset = offset;
  if (other && mayTurn) {
    shownNumber = other.number;
    draw();
  }
  for (const box of preview.querySelectorAll("button")) {
    box.classList.toggle("chosen", box.value === String(offset));
  }
}

function draw() {
  const label = previewedLabel();
  const wanted = JSON.stringify([{ ...label, time: "" }, total]);
  if (wanted === drawn || isDragging) {
    return;
  }
  drawn = wanted;
  const focused = [...preview.querySelectorAll("button")].find((box) => box === document.activeElement)?.value;
  find("preview-inspect").hidden = !label;
  if (!label) {
    fill(find("preview-caption"));
    fill(preview, make("p", { className: "muted" }, "This job prints no label."));
    return;
  }
  const others = total > labels.length ? `; the first ${labels.length} are below` : "";
  fill(find("preview-caption"),
    make("span", {}, `Label ${label.number} of ${total.toLocaleString("en")}${others}`),
    make("span", { className: "muted" }, label.media),
    ...marks([label]));
  const picture = make("img", { src: pictureOf(label), alt: textOf(label), draggable: false });
  const boxes = label.fields.map((field) => fieldBox(field, label));
  fill(preview, make("div", { className: "specimen" }, picture, ...boxes));
  fit();
  boxes.find((box) => box.value === focused)?.focus({ preventScroll: true });
}

// A whole number of pixels for each dot keeps them crisp, so the size goes in steps unless the label is too large.
function fit() {
  const label = previewedLabel();
  const specimen = preview.firstElementChild;
  if (label && specimen instanceof HTMLElement) {
    const widest = (preview.clientWidth - 24) / label.width / dotSize();
    const tallest = Math.max((innerHeight * 0.68) / label.height / dotSize(), 1);
    const zoom = widest < 1 ? widest : Math.floor(Math.min(widest, tallest, largestZoom));
    specimen.classList.toggle("reduced", zoom < 1);
    specimen.style.width = `${label.width * zoom * dotSize()}px`;
    specimen.style.height = `${label.height * zoom * dotSize()}px`;
  }
}

/**
 * @param {import("../shared/api.js").Field} field
 * @param {Label} label
 */
function fieldBox(field, label) {
  const offset = field.record?.offset ?? -1;
  const ariaLabel = `${field.kind} ${field.data}; the arrow keys move it`;
  const box = make("button", { className: "box", value: String(offset), ariaLabel, title: field.record?.words });
  box.classList.toggle("warning", field.warnings.length > 0);
  box.classList.toggle("chosen", offset === chosenOffset);

  // The box moves at once. Its dots follow when the server has drawn them.
  let place = field;
  const move = (/** @type {number} */ across, /** @type {number} */ down, /** @type {"dots" | "steps"} */ unit) => {
    const [x, y] = handlers.move(offset, across, down, unit) ?? [0, 0];
    place = { ...place, x: place.x + x, y: place.y + y };
    placeBox(box, place, label);
    drawn = "";
  };
  box.onfocus = () => handlers.choose(offset);
  box.onkeydown = (event) => {
    if (event.key in arrows && !event.altKey && !event.metaKey) {
      const [across, down] = arrows[event.key];
      const steps = event.shiftKey ? 10 : 1;
      event.preventDefault();
      move(across * steps, down * steps, "steps");
    }
  };

  // A field that is dropped beside the label could not be taken up again. Continuous media grows to hold it.
  const drop = (/** @type {number} */ across, /** @type {number} */ down) => {
    const lowest = label.strip ? Infinity : label.height - leastInSight - place.y;
    move(Math.min(across, label.width - leastInSight - place.x), Math.min(down, lowest), "dots");
  };
  box.onpointerdown = (press) => press.button === 0 && drag(box, press, label, drop);
  return placeBox(box, field, label);
}

/**
 * @param {HTMLElement} box
 * @param {PointerEvent} press
 * @param {Label} label
 * @param {(across: number, down: number) => void} drop It takes dots.
 */
function drag(box, press, label, drop) {
  const scale = /** @type {HTMLElement} */ (box.parentElement).getBoundingClientRect().width / label.width;
  let across = 0;
  let down = 0;
  box.focus({ preventScroll: true });
  box.setPointerCapture(press.pointerId);
  isDragging = true;
  box.onpointermove = (event) => {
    across = event.clientX - press.clientX;
    down = event.clientY - press.clientY;
    box.style.translate = `${across}px ${down}px`;
  };
  box.onkeyup = (event) => {
    if (event.key === "Escape") {
      across = 0;
      down = 0;
      box.onpointermove = null;
      box.style.translate = "";
    }
  };
  box.onlostpointercapture = () => {
    isDragging = false;
    box.onpointermove = null;
    box.style.translate = "";

    // A click that trembles is no drag.
    if (Math.hypot(across, down) > 3) {
      drop(across / scale, down / scale);
    } else {
      draw();
    }
  };
}

find("preview-list").onclick = (event) => {
  const paper = event.target instanceof Element && event.target.closest("button.paper");
  if (paper instanceof HTMLButtonElement) {
    shownNumber = Number(paper.value);
    draw();
    preview.scrollIntoView({ block: "nearest" });
  }
};
find("preview-inspect").onclick = () => {
  const label = previewedLabel();
  if (label) {
    inspect(label);
  }
};
makeOneStop(find("preview-list"));
new ResizeObserver(() => requestAnimationFrame(fit)).observe(preview);
