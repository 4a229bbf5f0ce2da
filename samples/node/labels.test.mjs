import assert from "node:assert/strict";
import { once } from "node:events";
import { connect } from "node:net";
import { test } from "node:test";
import { makePrinter } from "./printer.mjs";

/** Stands for your own code. It gives the printer's answer to the print. */
async function printTag(address, text) {
  const line = connect(address);
  line.write(`\x02A\x02L190000900100010${text}\rX\x02a\x02G`, "latin1");
  const [answer] = await once(line, "data");
  line.end();
  return answer.toString("latin1");
}

test("a tag has its text", async (t) => {
  const printer = await makePrinter(t, { media: "1x0.5in" });
  assert.equal(await printTag(printer.address, "Rack 7"), "C");
  assert.deepEqual(await printer.texts(1), [["Rack 7"]]);
});

test("an open head is reported", async (t) => {
  const printer = await makePrinter(t);
  await printer.call("PUT", "faults/head-open");
  assert.equal(await printTag(printer.address, "Rack 7"), "7");
});
