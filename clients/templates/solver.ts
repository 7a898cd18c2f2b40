/** Algorithm 3.1, as a solver for fejer to check. Replace the body of `solve` with a call to your own. */

import { type Control, defineSolver, type Harness, type Status, type Task } from "fejer";

function dot(u: number[], v: number[]): number {
  return u.reduce((sum, entry, i) => sum + entry * v[i], 0);
}

/** Σ weights[j] · rows[j], which is the transposed matrix times the weights. */
function combine(rows: number[][], weights: number[], length: number): number[] {
  return Array.from({ length }, (_, i) => rows.reduce((sum, row, j) => sum + weights[j] * row[i], 0));
}

/** The indices of one side at step k, counted from 0. */
function choose(control: Control, k: number, count: number): number[] {
  if (control.kind === "parallel" || count === 0) return Array.from({ length: count }, (_, i) => i);
  return [k % count];
}

/** The side's largest value, and Σ weight · r · normal over the chosen constraints, with equal weights. */
function sideSum(
  { instance, control }: Task,
  harness: Harness,
  side: "f" | "g",
  at: number[],
  k: number,
): [number, number[]] {
  const { values, normals } = harness.evaluate(side, at);
  const chosen = choose(control, k, values.length);
  const lengths = chosen.map((i) => (Math.max(values[i], 0) / instance.L) ** (1 / instance.beta) / chosen.length);
  const directions = chosen.map((i) => normals[i]);
  return [Math.max(0, ...values), combine(directions, lengths, at.length)];
}

function solve(task: Task, harness: Harness): Status {
  const { A } = task.instance;
  let x = task.start;
  for (let k = 0; k < task.iterations; k++) {
    const y = A.map((row) => dot(row, x));
    const [F, fromF] = sideSum(task, harness, "f", x, k);
    const [G, fromG] = sideSum(task, harness, "g", y, k);
    // "feasible" claims that the last iterate is in X too. Only a projected point is sure to be, and the start is not.
    if (k > 0 && Math.max(F, G) <= task.tolerance) return "feasible";
    const pulledBack = combine(A, fromG, x.length);
    const moved = x.map((entry, i) => entry - task.stepsize * (fromF[i] + pulledBack[i]));
    x = harness.project("X", moved);
    harness.iterate(x);
  }
  // Every step was taken. "gave-up" would claim nothing.
  return "budget";
}

export default defineSolver({
  name: "my-solver",
  // A method of another kind promises "fejer" or "feasible".
  promises: "algorithm-3.1",
  controls: ["cyclic", "parallel"],
  // It reaches any tolerance, given steps enough.
  converges: true,
  // Or "sets", "split", "ranges", "linear", "inequalities", "bounded-equations" or "equations".
  accepts: "any",
  // Leave these out if your own code reads the sets, and does not know them.
  understands: ["l1-ball", "ellipsoid", "cone", "quadratic"],
  solve,
});
