/** fejer's most-violated step, as `solve` and `check` take it. Usage and output are those of baselines/step.c. */
import { readFileSync } from "node:fs";
import { Problem } from "../dist/src/geometry/problem.js";
import { Stepper } from "../dist/src/solver/stepper.js";

const [n, steps] = process.argv.slice(3).map(Number);
const data = new Float64Array(new Uint8Array(readFileSync(process.argv[2])).buffer);
const row = (index) => Array.from(data.subarray(index * n, (index + 1) * n));
const rows = (first) => Array.from({ length: n }, (_, i) => row(first + i));
const halfspaces = (first, offsets) =>
  rows(first).map((normal, i) => ({ set: { kind: "halfspace", normal, offset: offsets[i] } }));
const problem = new Problem({
  A: rows(0),
  f: halfspaces(n, row(3 * n)),
  g: halfspaces(2 * n, row(3 * n + 1)),
  start: row(3 * n + 2),
});

function run() {
  const stepper = new Stepper(problem, { control: { kind: "most-violated" }, stepsize: data.at(-1), seed: 0 });
  const began = performance.now();
  for (let k = 0; k < steps; k++) stepper.advance();
  return [(performance.now() - began) / 1000 / steps, Math.hypot(...stepper.x)];
}

const blocks = [];
for (const end = performance.now() + 500; blocks.length < 3 || performance.now() < end; ) blocks.push(run());
console.log(...blocks.sort(([a], [b]) => a - b)[0]);
