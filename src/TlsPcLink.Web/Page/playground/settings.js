// A printer keeps its settings from job to job. The preview's printer has just been switched on, so what the page
// writes must set all that its labels depend on.

/** Each with its value at power-up, and the letters of the commands that set it. */
const settings = [
  ["n", "mn"], // the unit
  ["O+00", "O"], // the shift down
  ["o+00", "o"], // the shift to the right
  ["b+00", "b"], // the heat
  ["P0000", "P"], // the length on continuous media
  ["S0000", "S"], // the gap there
  ["c", "cC"], // the feed to the cut
];

/**
 * @param {string} bytes The start of a job, with one character for each byte.
 * @returns {string[]} The commands that it lacks, without their STX.
 */
export function missingSettings(bytes) {
  const isSet = (/** @type {string} */ letters) => new RegExp(`\x02[${letters}]`).test(bytes);
  return settings.filter(([, letters]) => !isSet(letters)).map(([command]) => command);
}

/**
 * The same as a line in the notation. It is empty if nothing is missing.
 * @param {string} bytes
 */
export function settingsLine(bytes) {
  const line = missingSettings(bytes).map((command) => `<STX>${command}`).join("");
  return line && `${line}\n`;
}

/**
 * Deleting an image of the same name first lets the new one take its place, whatever else is stored.
 * @param {string} name In the notation.
 */
export function roomForImage(name) {
  return `<STX>xG${name}\n<STX>z\n`;
}
