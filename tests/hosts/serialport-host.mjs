// A host on npm's serialport, written as for a real port. Usage: node serialport-host.mjs PORT
import { once } from "node:events";
import { promisify } from "node:util";
import { SerialPort } from "serialport";

const port = new SerialPort({ path: process.argv[2], baudRate: 9600, rtscts: true });
const call = (method, ...values) => promisify(port[method]).call(port, ...values);
await once(port, "open");
await call("set", { dtr: true, rts: true });
const { cts, dsr } = await call("get");
port.write(`\x02L190000600100010Node ${cts} ${dsr}\rE`.repeat(300));
await call("drain");
await call("flush");
await call("close");
