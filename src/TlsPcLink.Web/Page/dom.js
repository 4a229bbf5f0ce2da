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
  element.append(...children.filter((child) => typeof child === "string" || child instanceof Node));
  return element;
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

/**
 * @param {number} number
 * @param {string} noun
 */
export function count(number, noun) {
  return `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : "s"}`;
}

/** The CSS pixels in which one dot is a whole number of the screen's own. */
export function dotSize() {
  return Math.max(1, Math.round(devicePixelRatio)) / devicePixelRatio;
}

/** @param {import("./api.js").Diagnostic} diagnostic */
export function describe(diagnostic) {
  return `${diagnostic.message}; ${diagnostic.fix}.`;
}

let toastTimer = 0;

/** @param {unknown} news A sentence, or an error. */
export function toast(news) {
  const element = find("toast");
  element.textContent = news instanceof Error ? news.message : String(news);
  element.hidden = false;
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => (element.hidden = true), 6000);
}

/**
 * Gives a function that runs the work, but never twice at once nor without a rest between. The last call always has its run.
 * @param {() => Promise<void>} work
 * @param {number} restMilliseconds
 */
export function coalesce(work, restMilliseconds) {
  let isRunning = false;
  let isWanted = false;
  return async () => {
    isWanted = true;
    while (isWanted && !isRunning) {
      [isWanted, isRunning] = [false, true];
      await work().catch(toast);
      await new Promise((resolve) => setTimeout(resolve, restMilliseconds));
      isRunning = false;
    }
  };
}
