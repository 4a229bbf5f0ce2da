// The HTTP API: the page does nothing by any other way. /openapi.json describes these shapes in full.

/**
 * @typedef {{code: string, severity: "error" | "warning", offset: number, line?: number, column?: number,
 *   message: string, fix: string, follows?: number}} Diagnostic
 * @typedef {{kind: string, data: string, x: number, y: number, width: number, height: number, rotation: number,
 *   record: {text: string, words: string, offset: number, line?: number} | null, warnings: Diagnostic[]}} Field
 * @typedef {{number: number | null, firstLabel: number, labels: number, gap: number}} Strip
 * @typedef {{number: number, file: string, width: number, height: number, dpi: number, media: string,
 *   cancelled: boolean, earlier: boolean, testPattern: boolean, time: string, fields: Field[],
 *   refused: {text: string, error: Diagnostic}[], refusedLines: number, strip: Strip | null, png?: string}} Label
 * @typedef {{labels: Label[], total: number, more: boolean}} LabelPage
 * @typedef {{number: number, time: string, host: number | null, line: string | null, labels: number,
 *   firstLabel: number | null, lastLabel: number | null, errors: number, warnings: number, followers: number,
 *   cancelled: boolean, causes: Diagnostic[], preview: Label[]}} Job
 * @typedef {{jobs: Job[], total: number, more: boolean, since: string, errors: number,
 *   lastEarlierLabel: number}} JobPage
 * @typedef {{start: number, end: number}} Span
 * @typedef {Span & {name: string, words: string}} Part
 * @typedef {Span & {kind: "begin" | "record" | "end" | "image" | "other", offset: number, words: string,
 *   dotsPerUnit: number, parts: Part[]}} Command
 * @typedef {{labels: Label[], total: number, replies: string, diagnostics: Diagnostic[], spelling?: string,
 *   explanation: {bytes: string, commands: Command[], marks: Span[]}}} Rendering
 * @typedef {{name: string, width: number, height: number, bytes: number, seconds: number, notation: string,
 *   png: string}} Logo
 * @typedef {{name: string, title: string, media: string | null, job: string}} Sample
 * @typedef {{kind: "command" | "reply" | "diagnostic", number: number, time: string, host: number | null,
 *   line: string | null, offset: number, bytes: string, words: string, error: boolean,
 *   cause: Diagnostic | null, firstLabel: number | null, lastLabel: number | null}} WireEntry
 * @typedef {{id: string, name: string | null}} MadePrinter
 * @typedef {{
 *   timing: string, dpi: number,
 *   modes: {feedback: boolean, immediate: boolean, inFormat: boolean, paused: boolean, switchedOff: boolean},
 *   settings: {unit: string, heat: number, shiftDown: number, shiftRight: number, feedToCut: boolean},
 *   format: {fields: number, quantity: number} | null,
 *   batch: {quantity: number, left: number} | null,
 *   roll: {media: string, continuous: boolean, width: number, length: number, labelsLeft: number, runsOut: boolean},
 *   faults: {name: string, after: number}[],
 *   images: {name: string, width: number, height: number, bytes: number}[],
 *   memory: {free: number, capacity: number},
 *   lines: {tcp: string, pty: string | null, serial: string | null, rfc2217: string | null, inUse: string | null},
 *   list: {labels: number, lastLabel: number, lastStrip: number}
 * }} Printer
 * @typedef {Record<string, string | number | boolean>} Query
 */

/** The id of the made printer that the page shows. It is empty for the main printer. */
export const printerId = new URLSearchParams(location.search).get("printer") ?? "";

export const mainRoot = "api/v1";
export const root = printerId ? `${mainRoot}/printers/${encodeURIComponent(printerId)}` : mainRoot;

/** The problem details of a refused request. */
export class Refusal extends Error {
  /** @param {{detail: string, status?: number, line?: number, column?: number}} problem */
  constructor(problem) {
    super(problem.detail);
    this.status = problem.status;
    this.line = problem.line;
    this.column = problem.column;
  }
}

/**
 * @param {string} method
 * @param {string} path
 * @param {{query?: Query, body?: BodyInit, base?: string}} [options]
 * @returns {Promise<any>} The JSON or the text of the response.
 */
export async function call(method, path, { query = {}, body, base = root } = {}) {
  const search = new URLSearchParams(Object.entries(query).map(([key, value]) => [key, String(value)]));
  const response = await fetch(`${base}/${path}?${search}`, { method, body }).catch(() => {
    throw new Refusal({ detail: "The emulator does not answer; check that it is still running." });
  });
  if (!response.ok) {
    throw new Refusal(await response.json());
  }
  return response.headers.get("Content-Type")?.includes("json") ? response.json() : response.text();
}

/**
 * Follows the printer's state for as long as the page is visible. A browser allows only a few connections to one
 * address, so tabs in the background give theirs up.
 * @param {{lost: () => void, printer: (state: Printer) => void}} handlers
 */
export function follow(handlers) {
  /** @type {EventSource | undefined} */
  let events;
  const connect = () => {
    events?.close();
    if (document.hidden) {
      return;
    }
    const source = new EventSource(`${root}/events?only=printer`);
    events = source;
    source.onerror = () => {
      handlers.lost();
      source.close();
      setTimeout(() => source === events && connect(), 500);
    };
    source.addEventListener("printer", (event) => handlers.printer(JSON.parse(event.data)));
  };
  document.addEventListener("visibilitychange", connect);
  connect();
}
