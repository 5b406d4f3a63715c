// Usage: node worker.js FAMILY SIZE IDLE. It answers the requests of internal/remote.
import { createInterface } from "node:readline";
import * as shapes from "./shapes.js";

const [family, size, idle] = process.argv.slice(2);
const side = shapes[family](Number(size), Number(idle));
let next = 1;

const operations = {
  run(n) {
    const start = process.hrtime.bigint();
    side.run(next, next + n);
    const elapsed = Number(process.hrtime.bigint() - start);
    next += n;
    return { elapsed };
  },
  value: () => ({ value: side.value() }),
};

for await (const line of createInterface({ input: process.stdin })) {
  const { op, n } = JSON.parse(line);
  console.log(JSON.stringify(operations[op](n)));
}
