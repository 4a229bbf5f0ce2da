// Follows the printer's state while the page is visible. A browser allows only six connections to one address, and a
// stream of events takes one for good. So one window gets the stream, and all others ask a few times a second.
import { call, root } from "./api.js";

/**
 * @typedef {object} Handlers
 * @property {(reason: import("./api.js").Refusal) => void} lost
 * @property {(state: import("./api.js").Printer) => void} printer
 */

const restMilliseconds = 300;

/** @param {Handlers} handlers */
export async function follow(handlers) {
  let known = "";
  while (true) {
    if (!document.hidden) {
      const state = await call("GET", "printer").catch(handlers.lost);
      if (state && JSON.stringify(state) !== known) {
        handlers.printer(state);
      }
      known = JSON.stringify(state);
      if (state && (await streamIfFree(handlers))) {
        known = "";
      }
    }
    await new Promise((resolve) => setTimeout(resolve, restMilliseconds));
  }
}

/**
 * Over plain HTTP from another machine there are no locks, so no window streams.
 * @param {Handlers} handlers
 * @returns {Promise<boolean>} Whether this window has had the stream.
 */
async function streamIfFree(handlers) {
  const useLock = async (/** @type {Lock | null} */ lock) => lock !== null && stream(handlers);
  return (await navigator.locks?.request("events", { ifAvailable: true }, useLock).catch(() => false)) ?? false;
}

/**
 * It ends when the connection breaks or the page is hidden. A proxy that holds events back ends it too.
 * @param {Handlers} handlers
 * @returns {Promise<boolean>}
 */
function stream(handlers) {
  return new Promise((resolve) => {
    const source = new EventSource(`${root}/events?only=printer`);
    const end = () => {
      source.close();
      clearTimeout(silence);
      document.removeEventListener("visibilitychange", end);
      resolve(true);
    };
    const silence = setTimeout(end, 1000);
    source.onerror = end;
    document.addEventListener("visibilitychange", end);
    source.addEventListener("printer", (event) => {
      clearTimeout(silence);
      handlers.printer(JSON.parse(event.data));
    });
  });
}
