import type { Accepts } from "../model/accepts.js";
import type { Promises } from "../model/case.js";

export const COMPARISON_FORMAT = "fejer/comparison@1";

/** What one solver spent to solve one case; null if it did not. */
export interface Result {
  steps: number | null;
  seconds: number | null;
}

export interface Standing {
  name: string;
  solved: number;
  cases: number;
  /** Over the cases that it solved. Null if there are none, or if it shows its last point only. */
  medianSteps: number | null;
  medianSeconds: number | null;
  /** Case by case, in the same order for every solver. */
  results: Result[];
}

/** The result of `compare`, as plain data. */
export interface SolverComparison {
  format: typeof COMPARISON_FORMAT;
  seed: number;
  cases: number;
  /** The class that all the solvers take. */
  accepts: Accepts;
  partial?: boolean;
  solvers: Standing[];
  notes: string[];
}

function median(values: readonly (number | null)[]): number | null {
  const sorted = values.filter((value) => value !== null).sort((a, b) => a - b);
  return sorted.length > 0 ? (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2 : null;
}

export function standingOf(name: string, results: Result[], promises: Promises): Standing {
  const steps = results.map((result) => result.steps);
  const showsSteps = promises !== "feasible" || steps.some((count) => count !== null && count > 1);
  return {
    name,
    solved: steps.filter((count) => count !== null).length,
    cases: results.length,
    medianSteps: showsSteps ? median(steps) : null,
    medianSeconds: median(results.map(({ seconds }) => seconds)),
    results,
  };
}

/**
 * Performance profiles: for each solver, its cost on each case that it solved as a multiple of the least that any of
 * them spent there, ascending.
 */
export function ratiosToBest(solvers: readonly Standing[], cost: keyof Result): number[][] {
  const least = (index: number): number => Math.min(...solvers.map(({ results }) => results[index][cost] ?? Infinity));
  return solvers.map(({ results }) =>
    results
      .flatMap(({ [cost]: spent }, index) => (spent === null ? [] : [spent > least(index) ? spent / least(index) : 1]))
      .sort((a, b) => a - b),
  );
}
