// The playground's label, large, with a box on each field that can be chosen and moved.
import { labelCards, marks } from "../labels/cards.js";
import { dotSize, fill, find, make, showItems } from "../shared/dom.js";
import { inspect } from "../inspector/inspector.js";
import { makeOneStop } from "../shared/one-stop.js";
import { pictureOf, placeBox, textOf, turned, turnedSize } from "../labels/pictures.js";

/**
 * @typedef {import("../shared/api.js").Label} Label
 * @typedef {object} Handlers A field is known by its record's offset.
 * @property {(offset: number) => void} choose
 * @property {() => void} turn Another label is in sight.
 * @property {() => void} remove It deletes the chosen field.
 * @property {(offset: number, across: number, down: number, unit: "dots" | "steps") => number[] | undefined} move
 *   It gives the dots by which the field has moved.
 */

const preview = find("preview");
const zoom = find("preview-zoom", HTMLSelectElement);
const largestZoom = 4;
const padding = 20;
const leastInSight = 8;

/** @type {Record<string, [number, number]>} */
const arrows = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

/** @type {Handlers} */
let handlers;

/** @type {Label[]} */
let labels = [];
let total = 0;
let shownNumber = 1;

/** The quarter turns of the view, clockwise. */
let turns = 0;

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

/** Another job starts upright, at its first label. */
export function resetPreview() {
  shownNumber = 1;
  turns = 0;
}

/** @returns {Label | undefined} */
export function previewedLabel() {
  return labels.find((label) => label.number === shownNumber) ?? labels.at(0);
}

/**
 * Turns to the first such label, if one is shown.
 * @param {(label: Label) => boolean} isWanted
 */
export function turnTo(isWanted) {
  shownNumber = labels.find(isWanted)?.number ?? shownNumber;
  draw();
}

/**
 * Marks a record's field.
 * @param {number | undefined} offset
 */
export function chooseField(offset) {
  chosenOffset = offset;
  for (const box of preview.querySelectorAll("button")) {
    box.classList.toggle("chosen", box.value === String(offset));
  }
}

function draw() {
  const label = previewedLabel();
  const wanted = JSON.stringify([{ ...label, time: "" }, total, turns]);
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
  const others = total > labels.length ? `; the first ${labels.length} are shown` : "";
  fill(find("preview-caption"),
    make("span", {}, `Label ${label.number} of ${total.toLocaleString("en")}${others}`),
    make("span", { className: "muted" }, label.media),
    ...marks([label]));
  const picture = make("img", { src: pictureOf(label), alt: textOf(label), draggable: false });
  const boxes = label.fields.map((field) => fieldBox(field, label));
  fill(preview, turned(make("div", { className: "specimen" }, picture, ...boxes), label, turns));
  fit();
  boxes.find((box) => box.value === focused)?.focus({ preventScroll: true });
}

// A whole number of pixels for each dot keeps them crisp. So the size goes in steps, unless the label is too large
// for one pixel, or just too large for two.
function fit() {
  const label = previewedLabel();
  if (label) {
    const { across, down } = turnedSize(label, turns);
    const room = Math.min((preview.offsetWidth - padding) / across, (preview.offsetHeight - padding) / down);
    const most = Math.min(room / dotSize(), largestZoom);
    const scale = Number(zoom.value) || (most < 1 || (most > 1.5 && most < 2) ? most : Math.floor(most));
    preview.classList.toggle("smooth", !Number.isInteger(scale));
    preview.style.setProperty("--scale", `${scale * dotSize()}px`);
  }
}

/**
 * A step on the screen, as a step on the label.
 * @param {number} across
 * @param {number} down
 */
function onLabel(across, down) {
  return [[across, down], [down, -across], [-across, -down], [-down, across]][turns];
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
  box.onclick = () => handlers.choose(offset);
  box.onkeydown = (event) => {
    if (event.key in arrows && !event.altKey && !event.metaKey) {
      const [across, down] = onLabel(...arrows[event.key]);
      const steps = event.shiftKey ? 10 : 1;
      event.preventDefault();
      move(across * steps, down * steps, "steps");
    } else if (event.key === "Delete") {
      handlers.remove();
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
  const specimen = /** @type {HTMLElement} */ (box.parentElement);
  const scale = specimen.getBoundingClientRect().width / turnedSize(label, turns).across;
  let across = 0;
  let down = 0;
  box.focus({ preventScroll: true });
  box.setPointerCapture(press.pointerId);
  isDragging = true;
  box.onpointermove = (event) => {
    [across, down] = onLabel(event.clientX - press.clientX, event.clientY - press.clientY);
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

    // The controls go along, so that they never change a label that is out of sight.
    const offsets = previewedLabel()?.fields.flatMap((field) => field.record?.offset ?? []) ?? [];
    if (offsets.length > 0 && !offsets.includes(chosenOffset ?? -1)) {
      handlers.choose(offsets[0]);
    }
    handlers.turn();
    preview.scrollIntoView({ block: "nearest" });
  }
};
find("preview-inspect").onclick = () => {
  const label = previewedLabel();
  if (label) {
    inspect(label);
  }
};
find("preview-turn").onclick = () => {
  turns = (turns + 1) % 4;
  draw();
};
zoom.onchange = fit;
makeOneStop(find("preview-list"));
new ResizeObserver(() => requestAnimationFrame(fit)).observe(preview);
