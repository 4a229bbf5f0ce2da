// A button with the class "once" prints, adds or toggles, so a double click or a held key counts as one press.

/** @param {Event} event */
function ignore(event) {
  if (event.target instanceof Element && event.target.closest(".once")) {
    event.preventDefault();
    event.stopPropagation();
  }
}

export function actOnce() {
  addEventListener("click", (event) => event.detail > 1 && ignore(event), true);
  addEventListener("keydown", (event) => event.repeat && event.key === "Enter" && ignore(event), true);
}
