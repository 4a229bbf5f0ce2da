// The form that adds a text, a barcode or a logo to the playground's job.
import { call } from "../shared/api.js";
import { listFonts } from "./controls.js";
import { coalesce, fill, find, make } from "../shared/dom.js";
import { count, sentence, withoutPlace } from "../shared/words.js";

/** @typedef {import("./edits.js").NewField} NewField */

const dialog = find("add-dialog", HTMLDialogElement);
const kind = find("add-kind", HTMLSelectElement);
const data = find("add-data", HTMLInputElement);
const font = find("add-font", HTMLSelectElement);
const barHeight = find("add-height", HTMLInputElement);
const picker = find("add-picture", HTMLInputElement);
const name = find("add-name", HTMLInputElement);
const width = find("add-width", HTMLInputElement);
const threshold = find("add-threshold", HTMLInputElement);
const dither = find("add-dither", HTMLInputElement);

/** @type {{job: () => string, add: (field: NewField) => Promise<void>}} */
let playground;
let isAdding = false;

/** A preview that comes late must not replace the reason why Add has failed. */
let showsRefusal = false;

/** @param {typeof playground} given */
export function startAdding(given) {
  playground = given;
}

/** @param {FileList} [pictures] Those that were dropped on the page. */
export function openAddDialog(pictures) {
  if (pictures) {
    kind.value = "Y";
    picker.files = pictures;
  }
  name.value = freeName();
  showKind();
  if (!dialog.open) {
    dialog.showModal();
  }
}

// An image with the name of another would replace that.
function freeName() {
  let free = "LOGO";
  for (let number = 2; playground.job().includes(free); number++) {
    free = `LOGO${number}`;
  }
  return free;
}

/** @param {unknown} news */
function say(news) {
  find("add-news").textContent = withoutPlace(sentence(news));
  find("add-news").className = news instanceof Error ? "finding error" : "muted";
}

function showKind() {
  const isLogo = kind.value === "Y";
  const isText = kind.value === "9";
  const groups = { data: !isLogo, text: isText, bars: !isLogo && !isText, logo: isLogo };
  for (const [group, isShown] of Object.entries(groups)) {
    Object.assign(find(`add-for-${group}`), { hidden: !isShown, disabled: !isShown });
  }
  say("");
  showChange();
}

function showChange() {
  showsRefusal = false;
  showLogo();
}

/** @param {unknown} error */
function refuse(error) {
  showsRefusal = true;
  say(error);
}

/** @returns {Promise<import("../shared/api.js").Logo>} */
function convert() {
  const shade = dither.checked ? "" : threshold.value;
  const invert = find("add-invert", HTMLInputElement).checked;
  const query = { name: name.value, width: width.value, threshold: shade, dither: dither.checked, invert };
  return call("POST", "image", { query, body: picker.files?.[0] });
}

const showLogo = coalesce(async () => {
  threshold.disabled = dither.checked;
  if (kind.value === "Y" && picker.files?.length) {
    const logo = await convert();
    fill(find("add-preview"), make("img", { src: `data:image/png;base64,${logo.png}`, alt: "The logo's dots" }));
    if (!showsRefusal) {
      say(`${logo.width} × ${logo.height} dots, ${count(logo.bytes, "byte")}, ${logo.seconds} s at 9600 baud.`);
    }
  }
}, 200, (error) => {
  fill(find("add-preview"));
  say(error);
});

/** @returns {Promise<NewField>} */
async function newField() {
  if (kind.value === "Y") {
    const logo = await convert();
    return { type: "Y", data: logo.name, image: logo.notation };
  }
  return kind.value === "9"
    ? { type: "9", data: data.value, font: Number(font.value) }
    : { type: kind.value, data: data.value, barInches: barHeight.valueAsNumber };
}

listFonts(font);
kind.onchange = showKind;
find("add-for-logo").oninput = showChange;
find("add-field").onclick = () => openAddDialog();
find("add-cancel").onclick = () => dialog.close();
find("add-form").onsubmit = (event) => {
  event.preventDefault();
  if (!isAdding) {
    isAdding = true;
    newField().then(playground.add).then(() => dialog.close(), refuse).finally(() => (isAdding = false));
  }
};
