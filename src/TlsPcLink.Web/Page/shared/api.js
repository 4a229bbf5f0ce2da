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

/** The problem details of a refused request. */
export class Refusal extends Error {
  /** @param {Partial<Schemas["Problem"]>} problem */
  constructor(problem) {
    super(problem.detail);
    this.status = problem.status;
    this.line = problem.line;
    this.column = problem.column;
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
  const search = new URLSearchParams(Object.entries(query).map(([key, value]) => [key, String(value)]));
  const response = await fetch(`${base}/${path}?${search}`, { method, body, headers: { accept } }).catch(() => null);
  if (response?.ok) {
    return response;
  }

  // While the emulator is gone, a proxy answers with a page of its own.
  if (!response || (!isJson(response) && response.status >= 500)) {
    throw new Refusal({ detail: "The emulator does not answer; check that it is still running." });
  }
  const { status, statusText } = response;
  throw new Refusal(isJson(response) ? await response.json() : { status, detail: `A proxy says ${statusText}.` });
}

/** @param {Response} response */
function isJson(response) {
  return response.headers.get("Content-Type")?.includes("json");
}
