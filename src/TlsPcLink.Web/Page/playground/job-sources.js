// Where the playground's jobs come from: the samples, files that are opened or dropped, and pasted captures.
import { openAddDialog } from "./add-field.js";
import { call } from "../shared/api.js";
import { find, make } from "../shared/dom.js";
import { insert } from "./editor.js";
import { settingsLine } from "./settings.js";
import { toast, toastUnlessOffline } from "../shared/toast.js";
import { isCapture, readAsNotation } from "./trial.js";
import { describe } from "../shared/words.js";

const samples = find("sample", HTMLSelectElement);
const picker = find("job-file", HTMLInputElement);
const view = find("playground-view");

/** @type {import("../shared/api.js").Sample[]} */
let offered = [];

/** @param {(job: string, media?: string) => void} replaceJob */
export function startSources(replaceJob) {
  /** @param {FileList | null | undefined} files */
  const open = async (files) => {
    const file = files?.[0];
    if (file?.type.match(/^image\/(png|jpeg|gif|webp|bmp)/)) {
      openAddDialog(copyOf(file));
    } else if (file) {
      const result = await readAsNotation(file);
      const repair = result.diagnostics.find((diagnostic) => diagnostic.code === "job-repaired");
      replaceJob(result.notation, "");
      if (repair || result.spelling) {
        toast(repair ? `In ${file.name}, ${describe(repair)}` : `${file.name} was read as ${result.spelling}.`);
      }
    }
  };

  // A file that is dropped beside the editor must not make the browser leave the page.
  view.ondragover = (event) => {
    if (event.dataTransfer?.types.includes("Files")) {
      event.preventDefault();
      find("editor").classList.add("dropping");
    }
  };
  view.ondragleave = () => find("editor").classList.remove("dropping");
  view.ondrop = (event) => {
    find("editor").classList.remove("dropping");
    if (event.dataTransfer?.files.length) {
      event.preventDefault();
      open(event.dataTransfer.files).catch(toast);
    }
  };
  find("open-job").onclick = () => picker.click();
  picker.onchange = () => open(picker.files).catch(toast).then(() => (picker.value = ""));
  samples.onchange = () => {
    const sample = offered.find((candidate) => candidate.name === samples.value);
    if (sample) {
      replaceJob(selfContained(sample), "");
      samples.value = sample.name;
    }
  };
}

/**
 * A text area would turn a capture's CRs into LFs, so a capture is pasted in the notation.
 * @param {ClipboardEvent} event
 */
export async function pasteCapture(event) {
  const text = event.clipboardData?.getData("text/plain") ?? "";
  if (!isCapture(text)) {
    return;
  }
  event.preventDefault();
  const { notation, diagnostics } = await readAsNotation(text);
  insert(notation);

  // A clipboard has characters, so only this page has made them UTF-8.
  const repair = diagnostics.find(({ code, message }) => code === "job-repaired" && !message.includes("UTF-8"));
  if (repair) {
    toast(`In the pasted text, ${describe(repair)}`);
  }
}

/** The emulator may not have been there when the page was opened, so this is tried at each connection. */
export async function loadSamples() {
  if (offered.length === 0) {
    offered = (await call("GET", "samples").catch(toastUnlessOffline))?.samples ?? [];
    const options = offered.map((sample) => make("option", { value: sample.name }, sample.title));
    samples.replaceChildren(samples.options[0], ...options);
  }
}

export function unselectSample() {
  samples.value = "";
}

/**
 * A list of its own, since that of a picker is emptied after use.
 * @param {File} file
 */
function copyOf(file) {
  const transfer = new DataTransfer();
  transfer.items.add(file);
  return transfer.files;
}

/**
 * A sample is made for a printer that has just been switched on, and for the default roll unless it names another.
 * @param {import("../shared/api.js").Sample} sample
 */
function selfContained({ job, media }) {
  const comments = /^(;.*\n)*/.exec(job)?.[0] ?? "";
  const options = media ? "" : "; options: --media PTL-32-423\n";
  const beforeFormat = job.split("<STX>L")[0].replaceAll("<STX>", "\x02");
  return comments + options + settingsLine(beforeFormat) + job.slice(comments.length);
}
