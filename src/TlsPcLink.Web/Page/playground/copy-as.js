// The dialog that shows the job as a program.
import { copyText, find } from "../shared/dom.js";
import { programs } from "./programs.js";
import { missingSettings } from "./settings.js";
import { count, describe, inNotation } from "../shared/words.js";

/**
 * @typedef {import("../shared/api.js").Command} Command
 * @typedef {import("./programs.js").Step} Step
 */

const dialog = find("copy-dialog", HTMLDialogElement);
const language = find("copy-language", HTMLSelectElement);
const inchesPerSecond = 0.5;

// These ask for data, or stop the replies. Either would upset a program that reads one character for each command.
const leftOutPattern = /^(\x01[AE]|\x02[AtVv]|\x02WG)/;

/** @type {import("./programs.js").Plan} */
let plan;
let note = "";

/**
 * @param {import("../shared/api.js").Rendering & {explanation: {}}} result
 * @param {string} address The printer's, as HOST:PORT.
 */
export function openCopyDialog({ explanation, labels, total, diagnostics }, address) {
  const { commands } = explanation;
  const obstacle = findObstacle(explanation, diagnostics);
  if (obstacle) {
    throw new Error(obstacle);
  }
  const [, host, port] = /^\[?(.*?)\]?:(\d+)$/.exec(address) ?? [];
  const inches = Math.max(0, ...labels.map((label) => label.height / label.dpi)) * total;
  plan = { steps: stepsOf(commands), host, port, seconds: 10 + 2 * Math.ceil(inches / inchesPerSecond) };

  const leftOut = new Set(commands.flatMap((command) => leftOutPattern.exec(command.bytes)?.[0] ?? []));
  const names = [...leftOut].map(inNotation).join(", ");
  note = names && `It leaves out ${names}, to keep the replies simple.`;
  show();
  dialog.showModal();
}

/**
 * A program must print what the preview shows, and leave the printer ready for the next job.
 * @param {import("../shared/api.js").Schemas["Explanation"]} explanation
 * @param {import("../shared/api.js").Diagnostic[]} diagnostics
 */
function findObstacle({ bytes, commands }, diagnostics) {
  const useSend = "Save the job, and use tlspclink send.";
  const flaw = diagnostics.find((found) => found.severity === "error" || found.code === "format-left-open");
  const steering = commands.find((command) => /^\x01[^ADE]/.test(command.bytes));
  const explainedLength = commands.reduce((sum, command) => sum + command.bytes.length, 0);
  if (flaw) {
    return `Mend the job first: ${describe(flaw)}`;
  }
  if (steering) {
    return `A copied program cannot check what ${inNotation(steering.bytes.slice(0, 2))} does. ${useSend}`;
  }
  const isCut = explainedLength < atob(bytes).replace(/^[\r\n]+/, "").length;
  return isCut && `The job has over ${count(commands.length, "command")}. ${useSend}`;
}

/**
 * The program first switches the replies on, and sets what the job takes for granted. It makes room for each image.
 * @param {Command[]} commands
 * @returns {Step[]}
 */
function stepsOf(commands) {
  const firstFormat = commands.find((command) => command.kind === "begin")?.start ?? Infinity;
  const head = commands.filter((command) => command.start < firstFormat && command.kind !== "image");
  const settings = missingSettings(head.map((command) => command.bytes).join(""));
  const steps = [
    { bytes: "\x02a", reply: "" },
    ...settings.map((command) => ({ bytes: `\x02${command}`, reply: command === "c" ? "J" : "0" })),
  ];
  for (const { bytes, success } of commands.filter((command) => !command.bytes.startsWith("\x02a"))) {
    const image = /^\x02I..([^\r]+)\r/.exec(bytes)?.[1];
    const isDeleted = steps.some((step) => step.bytes.startsWith(`\x02xG${image}\r`) || step.bytes.startsWith("\x02Q"));
    if (image && !isDeleted) {
      steps.push({ bytes: `\x02xG${image}\r`, reply: "0" }, { bytes: "\x02z", reply: "0" });
    }
    if (leftOutPattern.test(bytes)) {
      // An immediate command may stand inside another, whose rest then follows it.
      steps[steps.length - 1].bytes += bytes.replace(leftOutPattern, "");
    } else {
      steps.push({ bytes, reply: success });
    }
  }
  return steps;
}

function show() {
  find("copy-code").textContent = programs[language.value](plan);
  find("copy-news").textContent = note;
}

language.onchange = show;
find("copy-close").onclick = () => dialog.close();
find("copy-now").onclick = async () => (find("copy-news").textContent = await copyText(find("copy-code")));
