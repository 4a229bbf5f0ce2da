// Renders the reference label, written in ZPL, with zpl-renderer-js, and prints the seconds that each takes.
// @ts-check
import { writeFileSync } from "node:fs";
// @ts-ignore It is installed beside this file only for a benchmark run.
import { ready } from "zpl-renderer-js";

const { api } = await ready;

/**
 * @param {number} serial
 * @returns {Promise<string>} The PNG in base 64.
 */
function render(serial) {
  const number = String(serial).padStart(6, "0");
  const lines = ["ACME CONTROLS", "Relay 24 V DC", "Part RL-2410", "Lot 2026-51", "Bay 3, shelf C", `S/N ${number}`];
  const text = lines.map((line, i) => `^FO20,${10 + 32 * i}^A0N,30,26^FD${line}^FS`).join("");
  return api.zplToBase64Async(`^XA${text}^FO20,213^BY2,2^B3N,N,71,N,N^FD${number}^FS^XZ`, 299 / 8, 299 / 8, 8);
}

/** @param {number} count */
async function secondsEach(count) {
  const start = performance.now();
  for (let serial = 0; serial < count; serial++) {
    await render(serial);
  }
  return (performance.now() - start) / 1000 / count;
}

writeFileSync(process.argv[2], Buffer.from(await render(1), "base64"));
await secondsEach(60);
const rounds = [];
for (let round = 0; round < 5; round++) {
  rounds.push(await secondsEach(50));
}
console.log(rounds.sort((a, b) => a - b)[2]);
process.exit(0);
