// Where the playground's jobs come from: the samples, and files that are opened or dropped.
import { openAddDialog } from "./add-field.js";
import { call } from "../shared/api.js";
import { find, make } from "../shared/dom.js";
import { toast, toastUnlessOffline } from "../shared/toast.js";
import { describe } from "../shared/words.js";

const samples = find("sample", HTMLSelectElement);
const picker = find("job-file", HTMLInputElement);
const view = find("playground-view");

/**
 * The emulator reads the job, so that any encoding or spelling, and a capture with its image data, comes out as text
 * to edit.
 * @param {BodyInit} body
 * @returns {Promise<import("../shared/api.js").Rendering & {notation: string}>}
 */
export function readAsNotation(body) {
  return call("POST", "render", { query: { notation: true, limit: 0 }, body });
}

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
  call("GET", "samples").then((result) => offer(result.samples, replaceJob), toastUnlessOffline);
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
 * @param {import("../shared/api.js").Sample[]} all
 * @param {(job: string, media?: string) => void} replaceJob
 */
function offer(all, replaceJob) {
  samples.append(...all.map((sample) => make("option", { value: sample.name }, sample.title)));
  samples.onchange = () => {
    const sample = all.find((candidate) => candidate.name === samples.value);
    if (sample) {
      // A sample that names no media is made for the default roll, whatever the live printer has.
      replaceJob(sample.media ? sample.job : sample.job.replace("\n", "\n; options: --media PTL-32-423\n"), "");
      samples.value = sample.name;
    }
  };
}
