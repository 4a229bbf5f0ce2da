// Turns the wire's entries into rows, each a command with what came of it, and folds the runs that say little.

/**
 * @typedef {import("../shared/api.js").WireEntry} Entry
 * @typedef {{first: Entry, command?: Entry, replies: Entry[], diagnostics: Entry[]}} Row
 * @typedef {{kind: "single" | "sound" | "repeated" | "following", rows: Row[]}} Run
 */

const shortestFold = 3;

/**
 * Sound traffic pushes old entries out of the log, while their diagnostics are still known.
 * @param {Entry[]} entries
 * @param {(import("../shared/api.js").Diagnostic & {time: string, host: number | null, number: number})[]} diagnostics
 * @returns {Entry[]}
 */
export function withOlderDiagnostics(entries, diagnostics) {
  const start = Date.parse(entries[0].time);
  const listed = new Set(entries.map((entry) => `${entry.host} ${entry.offset} ${entry.bytes}`));
  const older = diagnostics
    .filter((found) => found.follows === undefined && Date.parse(found.time) <= start)
    .filter((found) => !listed.has(`${found.host} ${found.offset} ${found.code}`))
    .map((found) => ({ ...entryOf(found, entries[0]), number: -found.number, time: found.time, host: found.host }));
  const lineOf = (/** @type {Entry} */ old) => entries.find((entry) => entry.host === old.host)?.line ?? null;
  return [...older.map((old) => ({ ...old, line: lineOf(old) })), ...entries];
}

/** @param {Entry[]} entries */
export function toRows(entries) {
  /** @type {Row[]} */
  const rows = [];

  /** @type {Map<string, Row>} */
  const byPlace = new Map();
  for (const entry of withLostCause(entries)) {
    const place = `${entry.host} ${entry.command?.offset ?? entry.offset}`;
    const isPlaced = entry.host !== null && entry.kind !== "command";
    let row = (isPlaced && byPlace.get(place)) || rowAround(entry, rows.at(-1));
    if (!row) {
      row = { first: entry, command: commandOf(entry), replies: [], diagnostics: [] };
      rows.push(row);
      byPlace.set(place, row);
    }
    if (entry.kind !== "command") {
      (entry.kind === "reply" ? row.replies : row.diagnostics).push(entry);
    }
  }
  return rows;
}

/** @param {Row} row */
export function hasProblem(row) {
  return row.command?.error || row.diagnostics.length > 0 || row.replies.some((reply) => reply.error);
}

/**
 * @param {Row[]} rows
 * @returns {Run[]} None spans two connections.
 */
export function toRuns(rows) {
  const runs = [];
  for (let start = 0; start < rows.length; ) {
    const run = runAt(rows.slice(start));
    runs.push(run);
    start += run.rows.length;
  }
  return runs;
}

/**
 * A job's page is there to show each command, so only the errors that follow from another stay folded.
 * @param {Row[]} rows
 * @returns {Run[]}
 */
export function toRunsOfJob(rows) {
  const single = (/** @type {Row} */ row) => /** @type {Run} */ ({ kind: "single", rows: [row] });
  return toRuns(rows).flatMap((run) => (run.kind === "following" ? [run] : run.rows.map(single)));
}

/**
 * The errors that follow from a refused image can push their own cause out of the log, so that is put back.
 * @param {Entry[]} entries
 * @returns {Entry[]}
 */
function withLostCause(entries) {
  const first = entries.find((entry) => entry.kind === "diagnostic");
  if (!first?.cause) {
    return entries;
  }
  const start = entries.findIndex((entry) => entry.host === first.host);
  return entries.toSpliced(start, 0, entryOf(first.cause, first));
}

/**
 * @param {import("../shared/api.js").Diagnostic} diagnostic
 * @param {Entry} near It gives the time and the connection.
 * @returns {Entry}
 */
function entryOf({ code, severity, message, fix, offset }, near) {
  const words = `${message}; ${fix}`;
  const error = severity === "error";
  return { ...near, kind: "diagnostic", number: 0, offset, bytes: code, words, error, cause: null, command: null };
}

/**
 * A warning names no command, but it points at a byte, which may be in the middle of the one just read.
 * @param {Entry} entry
 * @param {Row | undefined} last
 */
function rowAround(entry, last) {
  const isWarning = entry.kind === "diagnostic" && !entry.error;
  const isInside = last?.command && last.first.host === entry.host && entry.offset >= last.first.offset;
  return isWarning && isInside ? last : undefined;
}

/**
 * A late reply or error still names its command after that has left the log.
 * @param {Entry} entry
 * @returns {Entry | undefined}
 */
function commandOf(entry) {
  if (entry.kind === "command") {
    return entry;
  }
  const words = "Sent earlier, and no longer in the log.";
  return entry.command ? { ...entry, ...entry.command, kind: "command", words, error: false } : undefined;
}

/**
 * @param {Row[]} rows
 * @returns {Run} The one that the first row begins.
 */
function runAt(rows) {
  const [first] = rows;
  const staysInSight = (/** @type {Row} */ row) => row.first.host !== first.first.host || row.command?.firstLabel;
  const takeWhile = (/** @type {(row: Row) => boolean} */ isTaken) => {
    const end = rows.findIndex((row) => staysInSight(row) || !isTaken(row));
    return end < 0 ? rows : rows.slice(0, end);
  };

  // Stray bytes make sound commands by chance, and those are folded with the errors around them.
  const mayBeStray = isFollower(first) || (hasProblem(first) && first.diagnostics.length === 0);
  const aftermath = mayBeStray ? takeWhile((row) => isFollower(row) || row.diagnostics.length === 0) : [];
  if (aftermath.some(isFollower)) {
    return { kind: "following", rows: aftermath.slice(0, aftermath.findLastIndex(isFollower) + 1) };
  }
  const repeated = takeWhile((row) => !hasProblem(row) && bytesOf(row) === bytesOf(first));
  if (repeated.length >= shortestFold) {
    return { kind: "repeated", rows: repeated };
  }
  const sound = takeWhile((row) => !hasProblem(row) && row.replies.length === 1 && row.replies[0].bytes === "0");
  return sound.length >= shortestFold ? { kind: "sound", rows: sound } : { kind: "single", rows: [first] };
}

/** @param {Row} row */
function isFollower(row) {
  return row.diagnostics.length > 0 && row.diagnostics.every((diagnostic) => diagnostic.cause);
}

/** @param {Row} row */
function bytesOf(row) {
  return [row.command, ...row.replies].map((entry) => entry?.bytes).join("\n");
}
