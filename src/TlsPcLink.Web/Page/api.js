// The HTTP API: the page does nothing by any other way. /openapi.json describes these shapes in full.

/**
 * @typedef {{code: string, severity: "error" | "warning", offset: number, line?: number, column?: number, message: string, fix: string}} Diagnostic
 * @typedef {{kind: string, data: string, x: number, y: number, width: number, height: number,
 *   record: {text: string, words: string, offset: number, line?: number}, warnings: Diagnostic[]}} Field
 * @typedef {{number: number | null, firstLabel: number, labels: number, gap: number}} Strip
 * @typedef {{number: number, file: string, width: number, height: number, dpi: number, media: string, cancelled: boolean,
 *   testPattern: boolean, time: string, fields: Field[], strip: Strip | null, png?: string}} Label
 * @typedef {{labels: Label[], total: number, more: boolean}} LabelPage
 * @typedef {{labels: Label[], total: number, replies: string, diagnostics: Diagnostic[], notation?: string}} Rendering
 * @typedef {{name: string, title: string, media: string | null, job: string}} Sample
 * @typedef {{kind: "command" | "reply" | "diagnostic", bytes: string, words: string, error: boolean, offset: number}} WireEntry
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
 */

export const root = "api/v1";

/** The problem details of a refused request. */
export class Refusal extends Error {
  /** @param {{detail: string, line?: number, column?: number}} problem */
  constructor(problem) {
    super(problem.detail);
    this.line = problem.line;
    this.column = problem.column;
  }
}

/**
 * @param {string} method
 * @param {string} path
 * @param {{query?: Record<string, string | number>, body?: BodyInit}} [options]
 * @returns {Promise<any>}
 */
export async function call(method, path, { query = {}, body } = {}) {
  const search = new URLSearchParams(Object.entries(query).map(([key, value]) => [key, String(value)]));
  const response = await fetch(`${root}/${path}?${search}`, { method, body }).catch(() => {
    throw new Refusal({ detail: "The emulator does not answer; check that it is still running." });
  });
  if (!response.ok) {
    throw new Refusal(await response.json());
  }
  return response.status === 204 ? null : response.json();
}

/**
 * Follows the printer's events for as long as the page is visible. A browser allows only a few connections to one address,
 * so tabs in the background give theirs up.
 * @param {{open: () => void, lost: () => void, printer: (state: Printer) => void, wire: (entry: WireEntry) => void}} handlers
 */
export function follow(handlers) {
  /** @type {EventSource | undefined} */
  let events;
  const connect = () => {
    events?.close();
    if (document.hidden) {
      return;
    }
    const source = (events = new EventSource(`${root}/events?only=printer,wire`));
    source.onopen = handlers.open;
    source.onerror = () => {
      handlers.lost();
      source.close();
      setTimeout(() => source === events && connect(), 500);
    };
    source.addEventListener("printer", (event) => handlers.printer(JSON.parse(event.data)));
    source.addEventListener("wire", (event) => handlers.wire(JSON.parse(event.data)));
  };
  document.addEventListener("visibilitychange", connect);
  connect();
}
