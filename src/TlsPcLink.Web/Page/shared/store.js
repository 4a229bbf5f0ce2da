// What the browser keeps for the page. It may be full or switched off, and the page must work then too.

/**
 * @param {"sessionStorage" | "localStorage"} store
 * @param {string} key
 * @returns {any} Null if there is nothing.
 */
export function recall(store, key) {
  try {
    return JSON.parse(window[store].getItem(key) ?? "null");
  } catch {
    return null;
  }
}

/**
 * @param {"sessionStorage" | "localStorage"} store
 * @param {string} key
 * @param {unknown} value
 * @returns {boolean} Whether it was kept.
 */
export function keep(store, key, value) {
  try {
    window[store].setItem(key, JSON.stringify(value));
    return true;
  } catch {
    return false;
  }
}
