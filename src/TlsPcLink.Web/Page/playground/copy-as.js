// The dialog that shows the job as a program.
import { copyText, find } from "../shared/dom.js";
import { programs } from "./programs.js";
import { missingSettings } from "./settings.js";
import { count, inNotation, totalsOf } from "../shared/words.js";

/**
 * @typedef {import("../shared/api.js").Command} Command
 * @typedef {import("./programs.js").Step} Step
 */

const dialog = find("copy-dialog", HTMLDialogElement);
const language = find("copy-language", HTMLSelectElement);
const inchesPerSecond = 0.5;

// These ask for data, or stop the replies. Either would upset a program that reads one character for each command.
const leftOutPattern = /^(\x01[^D]|\x02[AtVv]|\x02WG)/;

/** @type {import("./programs.js").Plan} */
let plan;
let note = "";

/**
 * @param {import("../shared/api.js").Rendering & {explanation: {}}} result
 * @param {string} address The printer's, as HOST:PORT.
 */
export function openCopyDialog({ explanation, labels, total, diagnostics }, address) {
  const { commands } = explanation;
  const explainedLength = commands.reduce((sum, command) => sum + command.bytes.length, 0);
  if (explainedLength < atob(explanation.bytes).replace(/^[\r\n]+/, "").length) {
    throw new Error(`The job has over ${count(commands.length, "command")}; save it, and use tlspclink send.`);
  }
  const [, host, port] = /^\[?(.*?)\]?:(\d+)$/.exec(address) ?? [];
  const inches = Math.max(0, ...labels.map((label) => label.height / label.dpi)) * total;
  plan = { steps: stepsOf(commands), host, port, seconds: 10 + 2 * Math.ceil(inches / inchesPerSecond) };

  const leftOut = new Set(commands.flatMap((command) => leftOutPattern.exec(command.bytes)?.[0] ?? []));
  const hasErrors = totalsOf(total, diagnostics).errors > 0;
  note = (hasErrors ? "The job has errors, so the program stops at the first. " : "")
    + (leftOut.size > 0 ? `It leaves out ${[...leftOut].map(inNotation).join(", ")}, to keep the replies simple.` : "");
  show();
  dialog.showModal();
}

/**
 * The program first switches the replies on, and sets what the job takes for granted.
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
