// Makes a long list one tab stop. The arrow keys, Home and End move within it.

/** @param {HTMLElement} list */
export function makeOneStop(list) {
  /** @type {HTMLElement | undefined} */
  let stop;
  const controls = () => /** @type {HTMLElement[]} */ ([...list.querySelectorAll("a, button")]);

  /** @param {HTMLElement | undefined} control */
  const moveStop = (control) => {
    controls().forEach((other) => (other.tabIndex = other === (control ?? controls()[0]) ? 0 : -1));
    stop = control;
  };

  list.addEventListener("focusin", (event) => {
    const control = controls().find((candidate) => candidate === event.target);
    if (control) {
      moveStop(control);
    }
  });
  list.addEventListener("keydown", (event) => {
    const isPlain = !event.altKey && !event.ctrlKey && !event.metaKey;
    const next = stop && isPlain && neighbour(controls(), stop, event.key);
    if (next) {
      event.preventDefault();
      next.focus();
    }
  });

  // A card that changes is built anew, and its twin takes over the stop.
  const keepStop = () => {
    const wasReplaced = stop !== undefined && !list.contains(stop);
    const href = stop?.getAttribute("href");
    const twin = wasReplaced ? controls().find((control) => href && control.getAttribute("href") === href) : stop;
    moveStop(twin);
    if (wasReplaced && document.activeElement === document.body) {
      twin?.focus({ preventScroll: true });
    }
  };
  new MutationObserver(keepStop).observe(list, { childList: true });
}

/**
 * @param {HTMLElement[]} controls
 * @param {HTMLElement} from
 * @param {string} key
 * @returns {HTMLElement | undefined}
 */
function neighbour(controls, from, key) {
  const index = controls.indexOf(from);
  switch (key) {
    case "ArrowLeft":
      return controls[index - 1];
    case "ArrowRight":
      return controls[index + 1];
    case "ArrowUp":
      return inNextRow(controls.slice(0, index).reverse(), from);
    case "ArrowDown":
      return inNextRow(controls.slice(index + 1), from);
    case "Home":
      return controls[0];
    case "End":
      return controls.at(-1);
    default:
      return undefined;
  }
}

/**
 * The nearest control of the same kind in the first other row.
 * @param {HTMLElement[]} controls In the order in which to look.
 * @param {HTMLElement} from
 */
function inNextRow(controls, from) {
  const here = from.getBoundingClientRect();
  const others = controls
    .filter((control) => control.classList.contains("paper") === from.classList.contains("paper"))
    .map((control) => ({ control, box: control.getBoundingClientRect() }))
    .filter(({ box }) => box.top >= here.bottom - 1 || box.bottom <= here.top + 1);
  const row = others.filter(({ box }) => Math.abs(box.top - others[0].box.top) < 30);
  row.sort((one, other) => Math.abs(one.box.left - here.left) - Math.abs(other.box.left - here.left));
  return row.at(0)?.control;
}
