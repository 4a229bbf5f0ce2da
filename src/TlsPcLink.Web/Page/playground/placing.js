// Where a field goes on its label: a new one, and one that is turned. All lengths are in dots.

/**
 * @typedef {{x: number, y: number, width: number, height: number}} Box
 * @typedef {{width: number, height: number}} Size
 * @typedef {Box & {kind: string, rotation: number}} Field
 */

/**
 * The first free place, down the left side and then further right. A label that is full gets the place that covers
 * least. The blank that a scanner needs at each end of a barcode counts as taken.
 * @param {Field} own
 * @param {Field[]} others
 * @param {Size} label Its height is infinite if it grows with its fields.
 * @param {number} margin It is also the length of that blank.
 * @returns {{x: number, y: number, isFree: boolean}}
 */
export function findRoom(own, others, label, margin) {
  // The second edge leaves a barcode's blank, also after the rounding to the printer's unit.
  const beyond = (/** @type {number} */ end, /** @type {number} */ space) => [end + space / 2, end + margin + 2];
  const places = [margin, margin / 5].flatMap((space) => {
    const columns = edges(space, [margin, ...others.flatMap((other) => beyond(other.x + other.width, space))]);
    const rows = edges(space, others.flatMap((other) => beyond(other.y + other.height, space)));
    return columns.flatMap((x) => rows.map((y) => ({ ...own, x, y })));
  });

  const lost = (/** @type {Field} */ place) => {
    const whole = withQuietZones(place, margin);
    const outside = whole.width * whole.height - overlap(whole, { x: 0, y: 0, ...label });
    const covered = (/** @type {Field} */ other) =>
      Math.max(overlap(whole, other), overlap(place, withQuietZones(other, margin)));
    return others.reduce((sum, other) => sum + covered(other), outside);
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
 * @param {Field} field
 * @param {number} blank
 * @returns {Box}
 */
function withQuietZones({ kind, rotation, x, y, width, height }, blank) {
  const length = kind === "barcode" ? Math.floor(blank) : 0;
  return rotation % 180 === 0
    ? { x: x - length, y, width: width + 2 * length, height }
    : { x, y: y - length, width, height: height + 2 * length };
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
