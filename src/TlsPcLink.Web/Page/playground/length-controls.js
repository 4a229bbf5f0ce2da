// The controls for the job's unit, and on continuous media for the pitch and the gap.
import { find, showText } from "../shared/dom.js";
import { inches, longestInches, millimetres, readStrip, setLength, setUnit, unitOf } from "./lengths.js";
import { live } from "./live.js";
import { onTyped, refusalOf } from "./typing.js";
import { count } from "../shared/words.js";

/**
 * @typedef {import("./source.js").Source} Source
 * @typedef {import("./source.js").Format} Format
 * @typedef {(source: Source, format: Format) => import("./source.js").Change[]} FormatEdit
 */

const terminals = 100;
const unitChoice = find("job-unit", HTMLSelectElement);
const pitch = find("pitch", HTMLInputElement);
const gap = find("gap", HTMLInputElement);

/** The pitch as it was typed. A job has it only to a tenth of a millimetre, or a hundredth of an inch. */
let typedPitch = 0;

/**
 * @param {(edit: FormatEdit, undoStep?: string) => void} edit
 * @param {() => void} refresh Shows the lengths again as they are.
 */
export function startLengthControls(edit, refresh) {
  unitChoice.onchange = () => {
    const unit = unitChoice.value === millimetres.letter ? millimetres : inches;
    edit((source) => setUnit(source, unit, live.dpi));
  };
  const take = (/** @type {string} */ undoStep) => {
    if (pitch.checkValidity() && gap.checkValidity()) {
      typedPitch = Number(pitch.value);
      edit(ofStrip(Number(pitch.value), Number(gap.value)), undoStep);
    }
  };
  for (const input of [pitch, gap]) {
    onTyped(input, take, refresh);
    input.addEventListener("input", () => input.checkValidity() || showText("pitch-note", refusalOf(input)));
  }
}

/**
 * @param {Source} source
 * @param {Format | undefined} format
 * @param {boolean} isContinuous
 */
export function showLengthControls(source, format, isContinuous) {
  unitChoice.disabled = !format;
  find("strip-controls").hidden = !format || !isContinuous;
  if (!format) {
    return;
  }
  const unit = unitOf(format.begin, live.dpi);
  const strip = readStrip(source, format, live.dpi);
  const whole = strip.length === 0 ? 0 : strip.length + strip.gap;
  const wanted = Math.round(typedPitch * unit.steps) === whole ? typedPitch : whole / unit.steps;
  const longest = longestInches * unit.perInch;
  unitChoice.value = unit.letter;
  show(pitch, "Pitch", wanted, [strip.gap + 1, strip.gap + longest], unit);
  show(gap, "Gap", strip.gap / unit.steps, [0, whole === 0 ? longest : Math.min(whole - 1, longest)], unit);
  showText("pitch-note", whole === 0 ? "Each label is as long as its fields." : noteOn(wanted, strip.dots, unit));
}

/**
 * The gap is part of the pitch, so a wider gap makes the label shorter.
 * @param {number} wantedPitch In inches or millimetres, like the gap. 0 for none.
 * @param {number} wantedGap
 * @returns {FormatEdit}
 */
function ofStrip(wantedPitch, wantedGap) {
  return (source, format) => {
    const { steps } = unitOf(format.begin, live.dpi);
    const blank = Math.round(wantedGap * steps);
    const length = wantedPitch === 0 ? 0 : Math.round(wantedPitch * steps) - blank;
    return [...setLength(source, format, "P", length, live.dpi), ...setLength(source, format, "S", blank, live.dpi)];
  };
}

/**
 * @param {HTMLInputElement} input
 * @param {string} name
 * @param {number} length In inches or millimetres.
 * @param {number[]} range As in the job.
 * @param {import("./lengths.js").Unit} unit
 */
function show(input, name, length, range, unit) {
  const [min, max] = range.map((limit) => limit / unit.steps);
  Object.assign(input, { min, max, step: "any" });
  showText(`${input.id}-name`, `${name}, ${unit.name}`);
  if (input !== document.activeElement) {
    input.value = length === 0 && input === pitch ? "" : String(length);
  }
}

/**
 * @param {number} length The pitch that is wanted, in inches or millimetres.
 * @param {number} dots What the printer makes of it.
 * @param {import("./lengths.js").Unit} unit
 */
function noteOn(length, dots, { name, steps, perInch }) {
  const digits = Math.log10(steps);
  const printed = (dots * perInch) / live.dpi / steps;
  const excess = terminals * (printed - length);
  const amount = Math.abs(excess).toFixed(digits);
  const side = excess > 0 ? "long" : "short";
  return `The printer rounds the pitch to ${count(dots, "dot")}. `
    + `${terminals} terminals come to ${(terminals * printed).toFixed(digits)} ${name}`
    + (Number(amount) === 0 ? "." : `, which is ${amount} ${name} too ${side}.`);
}
