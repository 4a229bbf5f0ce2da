// A printer for each test. Run the tests with: tlspclink test --golden labels -- node --test
import { createHash } from "node:crypto";

/**
 * Makes a printer that is named after the test, and ends it with the test.
 * @param {import("node:test").TestContext} test
 * @param {Record<string, unknown>} [options] Such as { media: "PTL-38" }. Give a name if two tests have the same title.
 */
export async function makePrinter(test, options = {}) {
  if (!process.env.TLSPCLINK_HTTP) {
    throw new Error("There is no emulator; run node under tlspclink test.");
  }

  /** @type {{tcp: string, pty: string | null, api: string}} */
  const made = await call("POST", `${process.env.TLSPCLINK_HTTP}/api/v1/printers`, { name: nameOf(test.name), ...options });
  test.after(() => call("DELETE", made.api));

  const { hostname, port } = new URL(`tcp://${made.tcp}`);
  return {
    address: { host: hostname, port: Number(port) },
    pty: made.pty,

    /**
     * Any route of the API, such as call("PUT", "faults/head-open").
     * @param {string} method
     * @param {string} route
     */
    call: (method, route) => call(method, `${made.api}/${route}`),

    /**
     * Waits for so many labels, and gives the data of each one's fields.
     * @param {number} count
     */
    async texts(count) {
      /** @type {{labels: {fields: {data: string}[]}[]}} */
      const { labels } = await call("GET", `${made.api}/labels?count=${count}&wait=10`);
      return labels.map((label) => label.fields.map((field) => field.data));
    },
  };
}

/**
 * A test's title as a folder's name. The hash keeps titles apart that differ only in what is replaced.
 * @param {string} title
 */
function nameOf(title) {
  const hash = createHash("sha256").update(title).digest("hex");
  return `${title.replace(/\W+/g, "-").slice(0, 80)}-${hash.slice(0, 6)}`;
}

/**
 * @param {string} method
 * @param {string} url
 * @param {object} [body]
 * @returns {Promise<any>}
 */
async function call(method, url, body) {
  const response = await fetch(url, { method, body: body && JSON.stringify(body) });
  const text = await response.text();
  if (!response.ok) {
    throw new Error(`${method} ${url}: ${text}`);
  }
  return text && JSON.parse(text);
}
