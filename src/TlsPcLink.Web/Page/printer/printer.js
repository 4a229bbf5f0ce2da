// The printer's keys, switches and readings.
import { call } from "../shared/api.js";
import { find, make, showFacts, showText } from "../shared/dom.js";
import { dismissOutdatedToast, toast } from "../shared/toast.js";
import { count } from "../shared/words.js";

/** @typedef {import("../shared/api.js").Printer} Printer */

const faults = [
  ["head-open", "Head open", "7"],
  ["out-of-labels", "Out of labels", "6"],
  ["out-of-ribbon", "Out of ribbon", "8"],
  ["battery-shorted", "Battery shorted", "A"],
  ["low-battery", "Low battery", "B"],
  ["touch-cell-error", "Touch cell error", "E"],
  ["head-too-hot", "Head too hot", "G"],
  ["switched-off", "Switched off", ""],
  ["power-dip", "Power dip", ""],
  ["roll-changed", "Roll changed", "F"],
  ["roll-ends", "Roll ends", "6"],
  ["reply-lost", "Reply lost", ""],
  ["cable-pulled", "Cable pulled", ""],
].map(([name, title, reply]) => {
  const input = make("input", { type: "checkbox", role: "switch", ariaLabel: title });
  input.onchange = () => operate(input.checked ? "PUT" : "DELETE", `faults/${name}`);
  const note = make("span", { className: "muted grow" });
  const code = make("code", { className: "muted", title: reply && `The printer answers ${reply}` }, reply);
  find("faults").append(make("label", { className: "switch" }, input, title, note, code));
  return { name, title, input, note };
});

// These do nothing until a label is about to start.
const strikingFaults = ["switched-off", "power-dip", "roll-changed", "reply-lost", "cable-pulled"];

/** @type {Printer | undefined} */
let known;

// While a request is under way, an event from before it must not flip its switch back.
let pending = 0;

/** @param {Printer} state */
export function showPrinter(state) {
  const { batch, memory } = state;
  known = state;
  dismissOutdatedToast(state);
  showFaults(state);
  showForwarding(state);
  showRoll(state);
  showModes(state);
  find("printer-view").inert = false;
  find("pause").textContent = state.modes.paused ? "Resume" : "Pause";
  find("pause", HTMLButtonElement).disabled = state.modes.switchedOff;
  find("cancel", HTMLButtonElement).disabled = !batch;
  const progress = batch && `${batch.quantity - batch.left} of ${count(batch.quantity, "label")} printed`;
  find("batch", HTMLProgressElement).value = batch ? 1 - batch.left / batch.quantity : 0;
  find("batch-text").textContent = progress ?? "No batch is running";
  find("memory", HTMLProgressElement).value = 1 - memory.free / memory.capacity;
  find("memory-text").textContent = `${memory.free.toLocaleString("en")} of ${count(memory.capacity, "byte")} free`;
  showFacts("images", state.images.map(({ name, width, height, bytes }) =>
    [name, `${width} × ${height}, ${count(bytes, "byte")}`]));
}

/**
 * The keys, the faults and the roll are then the real printer's, and out of the page's reach.
 * @param {Printer} state
 */
function showForwarding({ forwarding }) {
  document.body.classList.toggle("forwarding", forwarding !== null);
  showText("forwarding-address", forwarding?.address ?? "");
  showText("forwarding-state", forwarding?.connected ? "Hosts are talking to" : "Nothing reaches");
}

/** @param {Printer} state */
function showRoll({ roll, dpi }) {
  const [width, length] = [roll.width, roll.length].map((dots) => (dots / dpi).toFixed(2));
  showFacts("roll", [
    ["Media", roll.media],
    ["Print area", roll.continuous ? `${width} in, continuous` : `${width} × ${length} in`],
    ["Labels left", `${roll.labelsLeft ?? "not known"}${roll.runsOut ? "" : ", then refills"}`],
  ]);
}

/** @param {Printer} state */
function showModes({ modes, format, settings, timing, lines }) {
  const storedFormat = format ? `${count(format.fields, "field")}, × ${format.quantity}` : "none";
  const isShifted = settings.shiftDown !== 0 || settings.shiftRight !== 0;
  showFacts("modes", [
    ["Feedback", modes.feedback ? "on" : "off"],
    ["Immediate commands", modes.immediate ? "on" : "off"],
    ["Format", modes.inFormat ? "open" : storedFormat],
    ["Unit", settings.unit === "inch" ? "0.01 in" : "0.1 mm"],
    ["Feed to cut", !settings.feedToCut && "off"],
    ["Shift", isShifted && `${settings.shiftRight} right, ${settings.shiftDown} down`],
    ["Heat", settings.heat !== 0 && String(settings.heat)],
    ["Timing", timing],
    ["Host", lines.inUse && `on ${lines.inUse}`],
  ]);
}

/** @param {string} reason */
export function showOffline(reason) {
  showStatus(reason, "error");
  find("printer-view").inert = true;
}

/** @param {Printer} state */
function showFaults(state) {
  const active = state.modes.switchedOff ? ["Switched off"] : [];
  active.push(...(state.roll.labelsLeft === 0 ? ["Out of labels"] : []));
  for (const { name, title, input, note } of faults) {
    const after = state.faults.find((fault) => fault.name === name)?.after;
    input.checked = pending > 0 ? input.checked : after !== undefined;
    const isDue = after === 0 && strikingFaults.includes(name) && !active.includes(title);
    const due = isDue ? "at the next label" : "";
    note.textContent = after ? `after ${after}` : due;
    active.push(...(after === 0 && !isDue ? [title] : []));
  }
  if (state.forwarding?.connected) {
    showStatus("Forwarding", "busy");
  } else if (state.forwarding) {
    showStatus("The real printer is missing", "error");
  } else if (active.length > 0) {
    showStatus(active[0], "error");
  } else if (state.modes.paused) {
    showStatus("Paused", "warning");
  } else if (state.batch) {
    showStatus("Printing", "busy");
  } else {
    showStatus("Ready", "good");
  }
}

/**
 * @param {string} text
 * @param {string} tone
 */
function showStatus(text, tone) {
  showText("status", text);
  find("status").className = `pill ${tone}`;
}

/**
 * @param {string} method
 * @param {string} path
 * @param {{body?: string, news?: (state: Printer) => string}} [options]
 */
async function operate(method, path, { body, news } = {}) {
  pending++;
  const state = await call(method, path, { body }).catch(toast);
  pending--;
  if (state) {
    showPrinter(state);
  } else {
    faults.forEach(({ name, input }) => (input.checked = known?.faults.some((fault) => fault.name === name) ?? false));
  }
  if (state && news) {
    // The news says what the next job meets.
    const { jobs, lastLabel } = state.list;
    const holds = (/** @type {Printer} */ { list }) => list.jobs <= jobs && list.lastLabel <= lastLabel;
    toast(news(state), { holds });
  }
}

/** @param {Printer} state */
function newsOfPower({ modes }) {
  return modes.switchedOff
    ? "The printer stays off until its Switched off fault is cleared."
    : "Switched off and on: settings, format and images are gone. The list marks any job that was cut short.";
}

/** @param {Printer} state */
function newsOfLoad({ modes, roll, faults: planned }) {
  if (modes.switchedOff) {
    return "Loaded. The printer is switched off.";
  }
  if (planned.some((fault) => fault.name === "touch-cell-error" && fault.after === 0)) {
    return "Loaded. The printer cannot read the new roll until its touch cell error is cleared.";
  }
  const isEmpty = roll.labelsLeft === 0;
  const next = isEmpty ? "The roll is empty, so nothing prints after that either." : "Send <STX>c by itself first.";
  const reply = modes.feedback ? ", and answers F" : "";
  return `Loaded. The printer refuses the next print or feed command, since the media has changed${reply}. ${next}`;
}

find("pause").onclick = () => operate("POST", known?.modes.paused ? "resume" : "pause");
find("feed").onclick = () => operate("POST", "feed");
find("cancel").onclick = () => operate("POST", "cancel");
find("power").onclick = () => operate("POST", "power-cycle", { news: newsOfPower });
find("load").onsubmit = (event) => {
  event.preventDefault();
  const labels = find("load-count", HTMLInputElement).valueAsNumber;
  const media = find("load-media", HTMLInputElement).value;
  const body = JSON.stringify({ media, labels: Number.isNaN(labels) ? null : labels });
  operate("PUT", "media", { body, news: newsOfLoad });
};
