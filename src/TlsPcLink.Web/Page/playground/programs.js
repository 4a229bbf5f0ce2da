// A job as a whole program, which connects, sends one command at a time, and stops at the first wrong reply.

/**
 * @typedef {{bytes: string, reply: string}} Step One character for each byte. Some commands get no reply.
 * @typedef {{steps: Step[], host: string, port: string, seconds: number}} Plan
 */

const bytesPerLine = 72;

/** @type {Record<string, (plan: Plan) => string>} */
export const programs = { csharp, python, shell };

/** @param {Plan} plan */
function python({ steps, host, port, seconds }) {
  const literal = (/** @type {string} */ text) => `b"${escape(text, '"', (code) => `\\x${digits(code, 16, 2)}`)}"`;
  const rows = steps.map((step) => `    (${linesOf(step).map(literal).join("\n     ")}, b"${step.reply}"),\n`);
  return `import socket
import sys

# Each command, and the reply that says it has worked.
JOB = [
${rows.join("")}]

with socket.create_connection(("${host}", ${port}), timeout=${seconds}) as printer:
    for command, expected in JOB:
        printer.sendall(command)
        reply = printer.recv(1) if expected else b""
        if reply != expected:
            sys.exit(f"The printer answered {reply!r} to {command[:40]!r}, not {expected!r}.")
`;
}

/**
 * C#'s \x takes up to four digits, and would swallow the text after it.
 * @param {Plan} plan
 */
function csharp({ steps, host, port, seconds }) {
  const literal = (/** @type {string} */ text) => `"${escape(text, '"', (code) => `\\u${digits(code, 16, 4)}`)}"`;
  const rows = steps.map((step) => `    (${linesOf(step).map(literal).join("\n        + ")}, "${step.reply}"),\n`);
  return `using System;
using System.Net.Sockets;
using System.Text;

// Each command, and the reply that says it has worked.
(string Command, string Expected)[] job =
[
${rows.join("")}];

using var printer = new TcpClient("${host}", ${port}) { ReceiveTimeout = ${seconds * 1000} };
var stream = printer.GetStream();
foreach (var (command, expected) in job)
{
    stream.Write(Encoding.Latin1.GetBytes(command));
    var bytes = new byte[expected.Length];
    stream.ReadExactly(bytes);
    var reply = Encoding.Latin1.GetString(bytes);
    if (reply != expected)
    {
        Console.Error.WriteLine($"The printer answered {reply} to {command.Trim()}, not {expected}.");
        return 1;
    }
}

return 0;
`;
}

/**
 * To printf, a % begins a conversion.
 * @param {Plan} plan
 */
function shell({ steps, host, port, seconds }) {
  const literal = (/** @type {string} */ text) => `'${escape(text, "'%", (code) => `\\${digits(code, 8, 3)}`)}'`;
  const rows = steps.map((step) => `send ${linesOf(step).map(literal).join("\\\n")} '${step.reply}'\n`);
  return `#!/usr/bin/env bash
set -eu
exec 3<>/dev/tcp/${host}/${port}

# Sends a command, and checks the reply that says it has worked.
send() {
    local reply=
    printf -- "$1" >&3
    [ -z "$2" ] || read -r -N 1 -t ${seconds} -u 3 reply || true
    if [ "$reply" != "$2" ]; then
        echo "The printer answered '$reply' to '\${1:0:40}', not '$2'." >&2
        exit 1
    fi
}

${rows.join("")}`;
}

/** @param {Step} step */
function linesOf({ bytes }) {
  return bytes.match(new RegExp(`[^]{1,${bytesPerLine}}`, "g")) ?? [""];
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
