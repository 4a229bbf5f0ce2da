// The list of labels. It holds one page and fetches that again when something prints, so a large batch costs no more than a small one.
import { call } from "./api.js";
import { showCards } from "./cards.js";
import { coalesce, count, find, toast } from "./dom.js";

const pageSize = 48;
const search = find("search", HTMLInputElement);

/** For each page turned: the number before which it starts. @type {number[]} */
let turned = [];
let oldestShown = 0;
let listSeen = "";

const refresh = coalesce(async () => {
  const text = search.value;
  /** @type {import("./api.js").LabelPage} */
  const page = await call("GET", "labels", { query: { order: "newest", limit: pageSize, text, before: turned.at(-1) ?? "" } });
  showCards(find("list"), page.labels);
  oldestShown = page.labels.at(-1)?.number ?? 0;
  find("list-count").textContent = count(page.total, turned.length > 0 ? "older label" : "label") + (text ? " found" : "");
  find("newer", HTMLButtonElement).disabled = turned.length === 0;
  find("older", HTMLButtonElement).disabled = !page.more;
  find("newer").hidden = find("older").hidden = turned.length === 0 && !page.more;
}, 250);

/** @param {import("./api.js").Printer["list"]} list */
export function updateList(list) {
  if (JSON.stringify(list) !== listSeen) {
    listSeen = JSON.stringify(list);
    find("welcome").hidden = list.labels > 0;
    find("list-tools").hidden = list.labels === 0;
    if (list.labels === 0) {
      [turned, search.value] = [[], ""];
    }
    refresh();
  }
}

export function forgetList() {
  listSeen = "";
}

/** @param {number[]} pages */
function turnTo(pages) {
  turned = pages;
  refresh();
}

search.oninput = () => turnTo([]);
find("older").onclick = () => turnTo([...turned, oldestShown]);
find("newer").onclick = () => turnTo(turned.slice(0, -1));
find("forget").onclick = () => call("DELETE", "labels").catch(toast);
