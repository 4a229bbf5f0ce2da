// The HTTP API: the page does nothing by any other way. Its types are generated from /openapi.json.

/**
 * @typedef {import("openapi").components["schemas"]} Schemas
 * @typedef {Schemas["Diagnostic"]} Diagnostic
 * @typedef {Schemas["Field"]} Field
 * @typedef {Schemas["Strip"]} Strip
 * @typedef {Schemas["Label"]} Label
 * @typedef {Schemas["LabelList"]} LabelPage
 * @typedef {Schemas["Job"]} Job
 * @typedef {Schemas["JobList"]} JobPage
 * @typedef {Schemas["JobWire"]} JobWire
 * @typedef {Schemas["Span"]} Span
 * @typedef {Schemas["ExplainedCommand"]} Command
 * @typedef {Schemas["Render"]} Rendering
 * @typedef {Schemas["Send"]} Sent
 * @typedef {Schemas["ConvertedImage"]} Logo
 * @typedef {Schemas["Sample"]} Sample
 * @typedef {Schemas["Wire"]} WireEntry
 * @typedef {Schemas["Printer"]} Printer
 * @typedef {Record<string, string | number | boolean>} Query
 */

/** The id of the made printer that the page shows. It is empty for the main printer. */
export const printerId = new URLSearchParams(location.search).get("printer") ?? "";

export const mainRoot = "api/v1";
export const root = printerId ? `${mainRoot}/printers/${encodeURIComponent(printerId)}` : mainRoot;

export const outageMessage = "The emulator does not answer; check that it is still running.";

/** The last request got no answer, or was not let in. The next that succeeds sends the window an "answered" event. */
let isCutOff = false;

/** The problem details of a refused request. */
export class Refusal extends Error {
  /** @param {Partial<Schemas["Problem"]>} problem */
  constructor(problem) {
    super(problem.detail);
    this.status = problem.status;
    this.line = problem.line;
    this.column = problem.column;
  }

  /** The token has changed, or a proxy's Host line is wrong. */
  get isDenied() {
    return this.status === 401 || this.status === 403;
  }
}

/** @typedef {{query?: Query, body?: BodyInit, base?: string, accept?: string}} Options */

/**
 * @param {string} method
 * @param {string} path
 * @param {Options} [options]
 * @returns {Promise<any>} The JSON or the text of the response.
 */
export async function call(method, path, options) {
  const response = await request(method, path, options);
  return isJson(response) ? response.json() : response.text();
}

/**
 * @param {string} method
 * @param {string} path
 * @param {Options} [options]
 */
export async function request(method, path, { query = {}, body, base = root, accept = "*/*" } = {}) {
  const response = await fetch(addressOf(path, query, base), { method, body, headers: { accept } }).catch(() => null);
  const wasCutOff = isCutOff;
  const isGone = !response || (!isJson(response) && response.status >= 500);
  isCutOff = isGone || response.status === 401 || (wasCutOff && !response.ok);
  if (response?.ok) {
    if (wasCutOff) {
      dispatchEvent(new Event("answered"));
    }
    return response;
  }

  // While the emulator is gone, a proxy answers with a page of its own.
  if (isGone) {
    throw new Refusal({ detail: outageMessage });
  }
  const { status, statusText } = response;
  throw new Refusal(isJson(response) ? await response.json() : { status, detail: `A proxy says ${statusText}.` });
}

/**
 * @param {string} path
 * @param {Query} query
 */
export function addressOf(path, query, base = root) {
  const search = new URLSearchParams(Object.entries(query).map(([key, value]) => [key, String(value)]));
  return `${base}/${path}?${search}`;
}

/** @param {Response} response */
function isJson(response) {
  return response.headers.get("Content-Type")?.includes("json");
}
