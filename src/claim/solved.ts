import type { Run } from "./run.js";

/** Whether x_k is in X and within the case's tolerance, by our own evaluation. */
export function isSolvedAt(run: Run, k: number): boolean {
  const { problem } = run;
  return problem.violation(run.x(k)) <= run.case.tolerance && problem.distanceToX(run.x(k)) <= 2 * run.pointError(k);
}
