// Long image data is out of the way in the editor, where a short mark stands for it. The draft always has it whole.

const shortestFold = 160;
const markPattern = /⟦image data (\d+)⟧/g;

/** Each mark's data, at its number less one. @type {string[]} */
const folds = [];

/**
 * Notes the data of the job's images, as the printer's parser found them.
 * @param {string} job
 * @param {import("../shared/api.js").Command[]} commands
 */
export function learnFolds(job, commands) {
  for (const image of commands.filter((command) => command.kind === "image")) {
    const data = job.slice(image.start, image.end);
    if (data.length >= shortestFold && !folds.includes(data)) {
      folds.push(data);
    }
  }
}

/** @param {string} job */
export function fold(job) {
  const longestFirst = [...folds.entries()].sort(([, one], [, other]) => other.length - one.length);
  return longestFirst.reduce((text, [index, data]) => text.replaceAll(data, `⟦image data ${index + 1}⟧`), job);
}

/** @param {string} shown */
export function unfold(shown) {
  return shown.replace(markPattern, (mark, number) => folds[number - 1] ?? mark);
}

/**
 * @param {string} shown
 * @returns {{start: number, end: number, data: string}[]} The marks, with their places in what is shown.
 */
export function marksIn(shown) {
  return [...shown.matchAll(markPattern)]
    .map((match) => ({ start: match.index, end: match.index + match[0].length, data: folds[Number(match[1]) - 1] }))
    .filter((mark) => mark.data !== undefined);
}

/**
 * Where a span of the whole job is shown. One that touches folded data takes in all of its mark.
 * @param {ReturnType<typeof marksIn>} marks
 * @param {import("../shared/api.js").Span} span
 * @returns {import("../shared/api.js").Span}
 */
export function toShown(marks, span) {
  return { start: placeOf(marks, span.start, "start"), end: placeOf(marks, span.end, "end") };
}

/**
 * @param {ReturnType<typeof marksIn>} marks
 * @param {number} index
 * @param {"start" | "end"} edge
 */
function placeOf(marks, index, edge) {
  let hidden = 0;
  for (const mark of marks) {
    if (index - hidden <= mark.start) {
      break;
    }
    if (index - hidden < mark.start + mark.data.length) {
      return mark[edge];
    }
    hidden += mark.data.length - (mark.end - mark.start);
  }
  return index - hidden;
}

/**
 * Where a place in what is shown is in the whole job.
 * @param {ReturnType<typeof marksIn>} marks
 * @param {number} index
 */
export function toWhole(marks, index) {
  const passed = marks.filter((mark) => mark.end <= index);
  return passed.reduce((place, mark) => place + mark.data.length - (mark.end - mark.start), index);
}
