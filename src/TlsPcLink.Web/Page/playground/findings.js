// What the server made of the playground's job: colours, the words for a command, and the list of problems.
import { fill, find, make } from "../shared/dom.js";
import { colour, goTo } from "./editor.js";
import { describe, followersNote, replies, totalsOf, withoutPlace } from "../shared/words.js";

/**
 * @typedef {import("../shared/api.js").Rendering} Rendering
 * @typedef {import("../shared/api.js").Span} Span
 */

const mostFindings = 100;

/**
 * @param {Rendering & {explanation: {}}} result
 * @param {string} job
 */
export function showFindings(result, job) {
  const { commands, marks } = result.explanation;

  // A byte that is missing has no place to underline, so its command is underlined.
  const widen = (/** @type {Span} */ mark) =>
    mark.end > mark.start ? mark : (commands.findLast((command) => command.start <= mark.start) ?? mark);
  const spans = marks.map(widen).map(({ start, end }) => ({ start, end }));
  const all = result.diagnostics.map((diagnostic, index) => ({ diagnostic, span: spans.at(index) }));
  const causes = all.filter(({ diagnostic }) => diagnostic.follows === undefined);
  const totals = totalsOf(result.total, result.diagnostics);
  const spelling = result.spelling ? `Read as ${result.spelling}. ` : "";
  find("play-summary").textContent = `${spelling}${totals.words}. ${replies(result.replies)}`;
  find("play-time").textContent = `On the printer it takes ${secondsAtMost(result.seconds)}. `
    + `A host that asks for replies waits up to ${secondsAtMost(result.longestWaitSeconds)} for one, `
    + "so its timeout must be longer.";

  fill(find("findings"), ...causes.slice(0, mostFindings).map(({ diagnostic, span }) => {
    const isOwn = (/** @type {typeof all[number]} */ other) =>
      diagnostic.severity === "error" && other.diagnostic.follows === diagnostic.offset;
    const followers = all.filter(isOwn);
    return make("li", {},
      button(diagnostic, describe(diagnostic), span),
      followers.length > 0 && make("details", {},
        make("summary", { className: "muted" }, followersNote(followers.length)),
        ...followers.slice(0, mostFindings).map((it) => button(it.diagnostic, describe(it.diagnostic), it.span))));
  }), ...result.notes.map(({ text, line }) => {
    const start = line === null ? undefined : startOfLine(job, line);
    const span = start === undefined ? undefined : { start, end: start };
    return make("li", {}, button({ severity: "note", line }, `${text}.`, span));
  }));
  colour([
    ...commands.flatMap((command) => command.parts),
    ...commands.filter((command) => command.parts.length === 0).map(({ start, end }) => ({ start, end, name: "verb" })),
    ...causes.flatMap(({ diagnostic, span }) => (span ? [{ ...span, name: diagnostic.severity }] : [])),
  ], commands.some((command) => command.kind === "image"));
}

/**
 * @param {import("../shared/api.js").Refusal} refusal
 * @param {string} job
 */
export function showRefusal({ line, column, message }, job) {
  const lineStart = startOfLine(job, line ?? 1);
  const span = line && column ? { start: lineStart + column - 1, end: lineStart + column } : undefined;
  const text = withoutPlace(message);
  find("play-summary").textContent = "The job was not run.";
  find("play-time").textContent = "";
  fill(find("findings"), make("li", {}, button({ severity: "error", line }, text, span)));
  colour(span ? [{ ...span, name: "error" }] : [], false);
}

/** @param {import("../shared/api.js").Command | undefined} command */
export function explain(command) {
  const hint = make("span", { className: "muted" }, "Click a field, or put the caret in a command.");
  fill(find("explanation"), command?.words ?? hint);
}

/**
 * @param {string} job
 * @param {number} line
 */
function startOfLine(job, line) {
  return job.split("\n", line - 1).reduce((sum, text) => sum + text.length + 1, 0);
}

/**
 * @param {{severity: string, line?: number | null}} diagnostic
 * @param {string} text
 * @param {Span | undefined} span
 */
function button({ severity, line }, text, span) {
  const place = make("b", {}, line ? `Line ${line}, ${severity}: ` : `${severity}: `);
  return make("button", { className: `finding ${severity}`, onclick: () => span && goTo(span) }, place, text);
}

/**
 * It is rounded up, so that a longer timeout is enough.
 * @param {number} seconds
 */
function secondsAtMost(seconds) {
  const milliseconds = Math.round(seconds * 1000);
  return `${(Math.ceil(milliseconds / 100) / 10).toFixed(1)} s`;
}
