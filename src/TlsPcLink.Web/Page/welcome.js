// What the page shows before the first label: how to reach this very printer.
import { find, make, showFacts, toast } from "./dom.js";

let shownFor = "";

/** @param {import("./api.js").Printer["lines"]} lines */
export function showAddresses(lines) {
  showFacts("addresses", [
    ["TCP", lines.tcp],
    ["Virtual COM port", lines.pty],
    ["RFC 2217", lines.rfc2217],
    ["Serial port", lines.serial],
    ["HTTP API", `${location.origin}/api/v1`],
  ]);
  if (shownFor !== lines.tcp) {
    shownFor = lines.tcp;
    const port = lines.tcp.slice(lines.tcp.lastIndexOf(":") + 1);
    const host = lines.tcp.slice(0, -port.length - 1).replace(/[[\]]/g, "");
    find("examples").replaceChildren(
      example("Linux or macOS", `bash -c "printf '\\002L190001100550020HELLO\\rE' >/dev/tcp/${host}/${port}"`),
      example("PowerShell", `$c = [Net.Sockets.TcpClient]::new('${host}', ${port}); $c.Client.Send([byte[]][char[]]"$([char]2)L190001100550020HELLO\`rE"); $c.Close()`));
  }
}

/**
 * @param {string} title
 * @param {string} line
 */
function example(title, line) {
  const code = make("code", {}, line);
  const copy = async () => {
    getSelection()?.selectAllChildren(code);
    // Over plain HTTP from another machine there is no clipboard, so the line is also selected.
    const isCopied = await navigator.clipboard?.writeText(line).then(() => true, () => false);
    toast(isCopied ? "Copied." : "The line is selected; copy it with the keyboard.");
  };
  return make("div", { className: "example sheet" },
    make("span", { className: "muted" }, title), code, make("button", { onclick: copy, ariaLabel: `Copy the line for ${title}` }, "Copy"));
}
