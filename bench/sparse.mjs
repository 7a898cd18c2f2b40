/** Usage: sparse.mjs N ENTRIES. Prints the seconds to open a random N × N problem in a box and to take a step, and the peak MB. */
import { Problem } from "../dist/src/geometry/problem.js";
import { randomIndex, seededRandom } from "../dist/src/numeric/random.js";
import { Stepper } from "../dist/src/solver/stepper.js";

const [n, entries] = process.argv.slice(2).map(Number);
const random = seededRandom("sparse", 0);
const list = (length, entry) => Array.from({ length }, entry);
const indices = () => list(entries, () => randomIndex(random, n));
const instance = {
  // Entries of both signs crowd the leading singular values, which is the slow case for the norm.
  A: { shape: [n, n], rows: indices(), columns: indices(), values: list(entries, () => random() - 0.5) },
  X: { kind: "box", lower: list(n, () => 0), upper: list(n, () => 1) },
  g: [{ set: { kind: "ball", center: list(n, () => 1), radius: 1 } }],
};

const began = performance.now();
const problem = new Problem(instance);
const opened = performance.now();
const stepper = new Stepper(problem, { control: { kind: "cyclic" }, stepsize: 0.5 / problem.theta, seed: 0 });
for (let k = 0; k < 20; k++) stepper.advance();
console.log((opened - began) / 1000, (performance.now() - opened) / 20_000, process.resourceUsage().maxRSS / 1024);
