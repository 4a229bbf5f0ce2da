// Choosing among the printers that were made over the API.
import { call, mainRoot, printerId } from "../shared/api.js";
import { find, make, showItems } from "../shared/dom.js";

const choice = find("printer-choice", HTMLSelectElement);

/** @param {boolean} wasSeen The printer that the page shows has answered at some time. */
export async function refreshPrinters(wasSeen) {
  /** @type {import("../shared/api.js").Schemas["MadePrinterList"]} */
  const { printers } = await call("GET", "printers", { base: mainRoot });
  const isMissing = printerId !== "" && !printers.some((printer) => printer.id === printerId);
  const options = [
    ["", "Main printer"],
    ...printers.map((printer) => [printer.id, printer.name ?? `Printer ${printer.id}`]),
    ...(isMissing ? [[printerId, wasSeen ? "An ended printer" : "No such printer"]] : []),
  ];
  showItems(choice, options.map(([value, name]) => ({
    key: [value, name],
    build: () => make("option", { value, selected: value === printerId }, name),
  })));
  choice.hidden = options.length === 1;
}

choice.onchange = () => {
  const search = choice.value ? `?${new URLSearchParams({ printer: choice.value })}` : "";
  location.assign(`${location.pathname}${search}#${document.body.dataset.view}`);
};
