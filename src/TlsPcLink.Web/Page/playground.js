// A job, tried on a printer of its own as it is typed.
import { call, Refusal } from "./api.js";
import { showCards } from "./cards.js";
import { coalesce, count, describe, find, make, toast } from "./dom.js";
import { editor, goTo, markLines } from "./editor.js";

/** @typedef {import("./api.js").Rendering} Rendering */

const shownLabels = 24;
const shownFindings = 100;
const media = find("play-media", HTMLInputElement);
const samples = find("sample", HTMLSelectElement);
const filePicker = find("job-file", HTMLInputElement);

let loadedMedia = "";

const render = coalesce(async () => {
  const job = editor.value;
  sessionStorage.setItem("job", job.length < 1e6 ? job : "");
  sessionStorage.setItem("media", media.value);
  try {
    /** @type {Rendering} */
    const result = await call("POST", "render", { query: { media: media.value, limit: shownLabels }, body: job });
    const errors = result.diagnostics.filter((diagnostic) => diagnostic.severity === "error").length;
    const totals = [count(result.total, "label") + (result.total > shownLabels ? ` (${shownLabels} shown)` : ""), count(errors, "error"),
      count(result.diagnostics.length - errors, "warning")];
    show(result.labels, `${totals.join(", ")}. ${replies(result.replies)}`, result.diagnostics.map((found) => ({ ...found, text: describe(found) })));
  } catch (refusal) {
    if (!(refusal instanceof Refusal)) {
      throw refusal;
    }
    show([], "The job was not run.", [{ severity: "error", line: refusal.line, column: refusal.column, text: refusal.message.replace(/^job:\d+:\d+: /, "") }]);
  }
}, 120);

/**
 * The preview follows the live printer's roll, unless it has been given one of its own.
 * @param {string} rollMedia
 */
export function updatePlayground(rollMedia) {
  if (rollMedia !== loadedMedia) {
    loadedMedia = rollMedia;
    media.placeholder = rollMedia;
    render();
  }
}

/** @param {string} bytes */
function replies(bytes) {
  const text = bytes.slice(0, 120).replace(/[^ -~]/g, (byte) => (byte === "\r" ? "<CR>" : `<0x${byte.charCodeAt(0).toString(16).toUpperCase().padStart(2, "0")}>`));
  return text ? `Replies: ${text}${bytes.length > 120 ? "…" : ""}` : "No replies.";
}

/**
 * @param {import("./api.js").Label[]} labels
 * @param {string} summary
 * @param {(import("./editor.js").Mark & {text: string})[]} findings
 */
function show(labels, summary, findings) {
  showCards(find("preview"), labels);
  markLines(findings);
  find("play-summary").textContent = summary;
  find("findings").replaceChildren(...findings.slice(0, shownFindings).map((finding) => make("li", {},
    make("button", { className: `finding ${finding.severity}`, onclick: () => goTo(finding) },
      make("b", {}, finding.line ? `Line ${finding.line}, ${finding.severity}: ` : `${finding.severity}: `), finding.text))));
}

/** @param {string} job */
function load(job) {
  editor.value = job;
  editor.scrollTop = 0;
  render();
}

/**
 * The emulator reads the file, so that any encoding, and a capture with its image data, comes out as text to edit.
 * @param {File | undefined} file
 */
async function open(file) {
  /** @type {Rendering | undefined} */
  const result = file && (await call("POST", "render", { query: { notation: "true", limit: 0 }, body: file }).catch(toast));
  if (result) {
    samples.value = "";
    load(result.notation ?? "");
    result.diagnostics.filter((diagnostic) => diagnostic.code === "job-repaired").forEach((repair) => toast(`In ${file?.name}, ${describe(repair)}`));
  }
}

async function send() {
  const result = await call("POST", "send", { body: editor.value });
  const otherRoll = media.value && media.value.toLowerCase() !== loadedMedia.toLowerCase() ? ` The printer has ${loadedMedia} loaded, not ${media.value}.` : "";
  toast(`Sent. ${replies(result.replies)}${otherRoll}`);
}

/** @param {import("./api.js").Sample[]} all */
function offer(all) {
  samples.append(...all.map((sample) => make("option", { value: sample.name }, sample.title)));
  const choose = (/** @type {string} */ name) => {
    const sample = all.find((candidate) => candidate.name === name);
    if (sample) {
      [samples.value, media.value] = [name, sample.media ?? "PTL-32-423"];
      load(sample.job);
    }
  };
  samples.onchange = () => choose(samples.value);
  if (!editor.value) {
    choose("part-label");
  }
}

editor.value = sessionStorage.getItem("job") ?? "";
media.value = sessionStorage.getItem("media") ?? "";
media.onchange = render;
editor.oninput = () => {
  samples.value = "";
  render();
};
editor.ondragover = (event) => {
  if (event.dataTransfer?.types.includes("Files")) {
    event.preventDefault();
    find("editor").classList.add("dropping");
  }
};
editor.ondragleave = () => find("editor").classList.remove("dropping");
editor.ondrop = (event) => {
  find("editor").classList.remove("dropping");
  if (event.dataTransfer?.files.length) {
    event.preventDefault();
    open(event.dataTransfer.files[0]);
  }
};
find("open-job").onclick = () => filePicker.click();
filePicker.onchange = () => open(filePicker.files?.[0]).then(() => (filePicker.value = ""));
find("send").onclick = () => send().catch(toast);
call("GET", "samples").then((result) => offer(result.samples), toast);
