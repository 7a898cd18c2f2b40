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

/** Σ weight · r · normal over the chosen constraints, with equal weights. */
function sideSum({ instance, control }: Task, harness: Harness, side: "f" | "g", at: number[], k: number): number[] {
  const { values, normals } = harness.evaluate(side, at, choose(control, k, instance[side].length));
  const lengths = values.map((value) => (Math.max(value, 0) / instance.L) ** (1 / instance.beta) / values.length);
  return combine(normals, lengths, at.length);
}

function solve(task: Task, harness: Harness): Status {
  const { A } = task.instance;
  let x = task.start;
  for (let k = 0; k < task.iterations; k++) {
    const y = A.map((row) => dot(row, x));
    const fromF = sideSum(task, harness, "f", x, k);
    const fromG = combine(A, sideSum(task, harness, "g", y, k), x.length);
    const moved = x.map((entry, i) => entry - task.stepsize * (fromF[i] + fromG[i]));
    x = harness.project("X", moved);
    harness.iterate(x);
  }
  // Return "feasible" to claim that the last iterate is within task.tolerance, or "gave-up" to claim nothing.
  return "budget";
}

// A method of another kind promises "fejer" or "feasible", and may accept only "sets" or "linear".
export default defineSolver({
  name: "my-solver",
  promises: "algorithm-3.1",
  accepts: "any",
  controls: ["cyclic", "parallel"],
  solve,
});
