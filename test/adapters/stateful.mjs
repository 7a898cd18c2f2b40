/** Kaczmarz's method for equations, with a fault that is chosen by the environment and that one case alone does not show. */

const { FAULT } = process.env;
const dot = (a, b) => a.reduce((sum, entry, i) => sum + entry * b[i], 0);
const lengthsByShape = new Map();
let calls = 0;

function squaredLengths(rows) {
  const lengths = rows.map(({ normal }) => dot(normal, normal));
  if (FAULT !== "cache") return lengths;
  const shape = `${rows.length} ${rows[0]?.normal.length}`;
  if (!lengthsByShape.has(shape)) lengthsByShape.set(shape, lengths);
  return lengthsByShape.get(shape);
}

export default {
  promises: "fejer",
  accepts: "equations",
  solve({ instance, start, iterations }, harness) {
    calls++;
    if (FAULT === "wears-out" && calls > 5) throw new Error("out of handles");
    const rows = instance.f.map(({ set }) => set);
    const lengths = squaredLengths(rows);
    const relaxation = FAULT === "random" && Math.random() < 0.5 ? 3 : FAULT === "plain" ? 3 : 1;
    let x = start;
    for (let k = 0; k < Math.min(iterations, 2); k++) {
      for (const [i, { normal, offset }] of rows.entries()) {
        const length = (relaxation * (dot(normal, x) - offset)) / lengths[i];
        x = x.map((entry, j) => entry - length * normal[j] + (FAULT === "random" ? 1e-4 * Math.random() * length : 0));
      }
      harness.iterate(x);
    }
    return "gave-up";
  },
};
