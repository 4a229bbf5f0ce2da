// How to reach this very printer: its addresses, and a line to try while the list is empty.
import { root } from "../shared/api.js";
import { copyText, find, make, showFacts } from "../shared/dom.js";
import { toast } from "../shared/toast.js";

let shownFor = "";

/** @param {import("../shared/api.js").Printer["lines"]} lines */
export function showAddresses(lines) {
  /** @type {[string, string | null][]} */
  const addresses = [
    ["TCP", lines.tcp],
    ["COM port", lines.pty],
    ["RFC 2217", lines.rfc2217],
    ["Serial port", lines.serial],
    ["API", new URL(root, location.href).href],
  ];
  showFacts("addresses", addresses);
  showFacts("welcome-addresses", addresses);
  if (shownFor !== lines.tcp) {
    shownFor = lines.tcp;
    const port = lines.tcp.slice(lines.tcp.lastIndexOf(":") + 1);
    const host = lines.tcp.slice(0, -port.length - 1).replace(/[[\]]/g, "");
    const shell = `bash -c "printf '\\002L190001100550020HELLO\\rE' >/dev/tcp/${host}/${port}"`;
    const powerShell = `$c = [Net.Sockets.TcpClient]::new('${host}', ${port}); `
      + `$c.Client.Send([byte[]][char[]]"$([char]2)L190001100550020HELLO\`rE"); $c.Close()`;
    find("examples").replaceChildren(example("Linux or macOS", shell), example("PowerShell", powerShell));
  }
}

/**
 * @param {string} title
 * @param {string} line
 */
function example(title, line) {
  const code = make("code", {}, line);
  const copy = () => copyText(code).then(toast);
  return make("div", { className: "example sheet" },
    make("span", { className: "muted" }, title),
    code,
    make("button", { onclick: copy, ariaLabel: `Copy the line for ${title}` }, "Copy"));
}
