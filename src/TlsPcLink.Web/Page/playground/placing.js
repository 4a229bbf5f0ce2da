// Where a field goes on its label: a new one, and one that is turned. All lengths are in dots.

/**
 * @typedef {{x: number, y: number, width: number, height: number}} Box
 * @typedef {{width: number, height: number}} Size
 */

/**
 * The first free place, down the left side and then further right. A label that is full gets the place that covers
 * least.
 * @param {Size} own
 * @param {Box[]} others
 * @param {Size} label Its height is infinite if it grows with its fields.
 * @param {number} margin
 * @returns {{x: number, y: number, isFree: boolean}}
 */
export function findRoom(own, others, label, margin) {
  const places = [margin, margin / 5].flatMap((space) => {
    const columns = edges(space, others.map((other) => other.x + other.width + space / 2));
    const rows = edges(space, others.map((other) => other.y + other.height + space / 2));
    return columns.flatMap((x) => rows.map((y) => ({ ...own, x, y })));
  });

  const lost = (/** @type {Box} */ box) => {
    const outside = own.width * own.height - overlap(box, { x: 0, y: 0, ...label });
    return others.reduce((sum, other) => sum + overlap(box, other), outside);
  };
  const losses = places.map((box) => Math.round(lost(box)));
  const least = losses.reduce((one, other) => Math.min(one, other));
  const { x, y } = places[losses.indexOf(least)];
  return { x, y, isFree: least === 0 };
}

/**
 * How far to move a field that has been turned, so that its middle stays. One that was on the label stays on it.
 * @param {Box} before
 * @param {Box} after
 * @param {Size} label
 * @returns {number[]} Across, and down.
 */
export function backToMiddle(before, after, label) {
  const wasInside = overlap(before, { x: 0, y: 0, ...label }) === before.width * before.height;
  const keepIn = (/** @type {number} */ start, /** @type {number} */ room) =>
    wasInside && room >= 0 ? Math.max(0, Math.min(start, room)) : start;

  // Two dots are spare for the rounding to the printer's unit.
  const x = 1 + keepIn(before.x + (before.width - after.width) / 2 - 1, label.width - after.width - 2);
  const y = 1 + keepIn(before.y + (before.height - after.height) / 2 - 1, label.height - after.height - 2);
  return [x - after.x, y - after.y];
}

/**
 * @param {number} first
 * @param {number[]} others
 */
function edges(first, others) {
  return [...new Set([first, ...others.filter((edge) => edge > first)])].sort((one, other) => one - other);
}

/**
 * @param {Box} one
 * @param {Box} other
 */
function overlap(one, other) {
  const across = Math.min(one.x + one.width, other.x + other.width) - Math.max(one.x, other.x);
  const down = Math.min(one.y + one.height, other.y + other.height) - Math.max(one.y, other.y);
  return Math.max(across, 0) * Math.max(down, 0);
}
