// A job's bytes as source code.
import { copyText, find } from "../shared/dom.js";

const dialog = find("copy-dialog", HTMLDialogElement);
const language = find("copy-language", HTMLSelectElement);
const bytesPerLine = 72;

/** One character for each byte. */
let bytes = "";

/** @type {Record<string, (lines: string[]) => string>} */
const writers = {
  // C#'s \x takes up to four digits, and would swallow the text after it.
  csharp(lines) {
    const strings = lines.map((line) => `"${escape(line, '"', (code) => `\\u${digits(code, 16, 4)}`)}"`);
    return `byte[] job = System.Text.Encoding.Latin1.GetBytes(\n    ${strings.join("\n    + ")});`;
  },

  python(lines) {
    const strings = lines.map((line) => `b"${escape(line, '"', (code) => `\\x${digits(code, 16, 2)}`)}"`);
    return `job = (\n    ${strings.join("\n    ")}\n)`;
  },

  // To printf, a % begins a conversion, and a - at the start an option.
  shell(lines) {
    const formats = lines
      .map((line) => escape(line, "'%", (code) => `\\${digits(code, 8, 3)}`))
      .map((format) => format.replace(/^-/, "\\055"));
    return `{\n${formats.map((format) => `  printf '${format}'\n`).join("")}} > job.prn`;
  },
};

/** @param {string} base64 */
export function openCopyDialog(base64) {
  bytes = atob(base64);
  show();
  dialog.showModal();
}

function show() {
  // A line ends after a CR, before a command's STX, or when it is full.
  const lines = bytes.match(new RegExp(`\\r|[^][^\\r\\x02]{0,${bytesPerLine - 1}}\\r?`, "g")) ?? [""];
  find("copy-code").textContent = writers[language.value](lines);
  find("copy-news").textContent = "";
}

/**
 * @param {string} text
 * @param {string} special The printable characters that cannot stand for themselves, besides the backslash.
 * @param {(code: number) => string} byCode
 */
function escape(text, special, byCode) {
  /** @type {Record<string, string>} */
  const short = { "\r": "\\r", "\n": "\\n", "\\": "\\\\", '"': '\\"' };
  const pattern = new RegExp(`[^ -~]|[\\\\${special}]`, "g");
  return text.replace(pattern, (byte) => short[byte] ?? byCode(byte.charCodeAt(0)));
}

/**
 * @param {number} code
 * @param {number} base
 * @param {number} length
 */
function digits(code, base, length) {
  return code.toString(base).toUpperCase().padStart(length, "0");
}

language.onchange = show;
find("copy-close").onclick = () => dialog.close();
find("copy-now").onclick = async () => (find("copy-news").textContent = await copyText(find("copy-code")));
