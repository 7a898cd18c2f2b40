import type { Harness, Task } from "fejer";

export const dot = (a: number[], b: number[]): number => a.reduce((sum, entry, i) => sum + entry * b[i], 0);
/** a + t b */
export const plus = (a: number[], t: number, b: number[]): number[] => a.map((entry, i) => entry + t * b[i]);
export const apply = (A: number[][], x: number[]): number[] => A.map((row) => dot(row, x));
export const transpose = (A: number[][]): number[][] => A[0].map((_, j) => A.map((row) => row[j]));

/** max(F⁺, G⁺) at x. */
export function violation({ instance }: Task, harness: Harness, x: number[]): number {
  return Math.max(0, ...harness.evaluate("f", x).values, ...harness.evaluate("g", apply(instance.A, x)).values);
}

/** Repeats a step that ends in X until the point is feasible or the budget is spent. */
export function repeat(
  task: Task,
  harness: Harness,
  step: (x: number[], k: number) => number[],
): "feasible" | "budget" {
  let x = task.start;
  for (let k = 0; k < task.iterations; k++) {
    x = step(x, k);
    harness.iterate(x);
    if (violation(task, harness, x) <= task.tolerance) return "feasible";
  }
  return "budget";
}
