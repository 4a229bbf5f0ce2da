// Building the page. Text only ever becomes text nodes, so nothing that a host sends can become markup.

/** @typedef {Node | string | false | null | undefined} Child */

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} properties
 * @param {...Child} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function make(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  fill(element, ...children);
  return element;
}

/**
 * @param {Element} element
 * @param {...Child} children
 */
export function fill(element, ...children) {
  element.replaceChildren(...children.filter((child) => typeof child === "string" || child instanceof Node));
}

/**
 * @template {HTMLElement} [Kind=HTMLElement]
 * @param {string} id
 * @param {new () => Kind} [kind]
 * @returns {Kind}
 */
export function find(id, kind) {
  const element = document.getElementById(id);
  if (!(element instanceof (kind ?? HTMLElement))) {
    throw new Error(`The page has no such element: ${id}`);
  }
  return /** @type {Kind} */ (element);
}

/**
 * Leaves the same text alone, which a screen reader would announce again.
 * @param {string} id
 * @param {string} text
 */
export function showText(id, text) {
  if (find(id).textContent !== text) {
    find(id).textContent = text;
  }
}

/**
 * Fills a description list. One that would not change is left alone, which keeps a selection in it.
 * @param {string} id
 * @param {[string, string | null | false][]} rows
 */
export function showFacts(id, rows) {
  const items = rows.flatMap(([name, value]) => (value ? [make("dt", {}, name), make("dd", {}, value)] : []));
  if (find(id).textContent !== items.map((item) => item.textContent).join("")) {
    find(id).replaceChildren(...items);
  }
}

/** @typedef {{key: unknown, build: () => HTMLElement}} Item The key is all that the item's look depends on. */

/** @type {WeakMap<Element, string>} */
const keys = new WeakMap();

/**
 * Shows the items in order. One whose key has not changed stays in place, with its focus and its selection.
 * @param {HTMLElement} container
 * @param {Item[]} items
 */
export function showItems(container, items) {
  const old = new Map([...container.children].map((child) => [keys.get(child), child]));
  const children = items.map((item) => {
    const key = JSON.stringify(item.key);
    const child = old.get(key) ?? item.build();
    keys.set(child, key);
    old.delete(key);
    return child;
  });
  old.forEach((child) => child.remove());
  children.forEach((child, index) => {
    if (container.children[index] !== child) {
      container.insertBefore(child, container.children[index]);
    }
  });
}

/**
 * Has the browser save a file that the page has made.
 * @param {Blob} file
 * @param {string} name
 */
export function saveFile(file, name) {
  const href = URL.createObjectURL(file);
  make("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** The CSS pixels in which one dot is a whole number of the screen's own. */
export function dotSize() {
  return Math.max(1, Math.round(devicePixelRatio)) / devicePixelRatio;
}

/**
 * Over plain HTTP from another machine there is no clipboard, so the text is also selected.
 * @param {HTMLElement} element
 * @returns {Promise<string>} What to tell the user.
 */
export async function copyText(element) {
  getSelection()?.selectAllChildren(element);
  const isCopied = await navigator.clipboard?.writeText(element.textContent ?? "").then(() => true, () => false);
  return isCopied ? "Copied." : "It is selected; copy it with the keyboard.";
}

/**
 * Gives a function that runs the work, but never twice at once nor without a rest between. The last call always has
 * its run.
 * @param {() => Promise<void>} work
 * @param {number} restMilliseconds
 * @param {(error: unknown) => void} onError
 */
export function coalesce(work, restMilliseconds, onError) {
  let isRunning = false;
  let isWanted = false;
  return async () => {
    isWanted = true;
    while (isWanted && !isRunning) {
      isWanted = false;
      isRunning = true;
      await work().catch(onError);
      await new Promise((resolve) => setTimeout(resolve, restMilliseconds));
      isRunning = false;
    }
  };
}
