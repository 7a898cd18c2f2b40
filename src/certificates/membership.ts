import type { Problem } from "../geometry/problem.js";
import { InputError } from "../model/input-error.js";
import { gaugeError, HALF_THE_DIGITS } from "../numeric/rounding.js";
import { norm, type Vector } from "../numeric/vector.js";
import { type Condition, conditionsOf, Faces, missOf } from "./faces.js";

interface Misses {
  /** The largest miss, as a length in x, or in Ax over ‖A‖: what it can add to the error of a step. */
  gap: number;
  /** Of the conditions missed by more than their own rounding, the farthest, with a lower bound on its distance. */
  beyond?: { condition: Condition; distance: number };
}

/** How x misses the conditions. They are measured as lengths: a profile can shrink or inflate a value. */
export function worstGap(problem: Problem, x: Vector): Misses {
  const faces = new Faces(problem, x);
  const misses: Misses = { gap: 0 };
  for (const condition of conditionsOf(problem)) {
    const { side, constraint } = condition;
    // A value of 0 does not settle membership, since the distance to an affine set leaves out its dependent rows.
    if (constraint.value(faces.argument(side)) < 0) continue;
    for (const face of faces.of(condition)) {
      const miss = missOf(face);
      if (miss <= 0) continue;
      const length = faces.gain("f", face) * (side === "g" ? problem.normA || Number.MIN_VALUE : 1);
      misses.gap = Math.max(misses.gap, miss / length);
      if (miss <= face.tolerance) continue;
      const distance = miss / faces.gain(side, face);
      if (misses.beyond === undefined || distance > misses.beyond.distance) misses.beyond = { condition, distance };
    }
  }
  return misses;
}

/** Whether x meets every condition to within that condition's own rounding. */
export function isSolution(problem: Problem, x: Vector): boolean {
  return worstGap(problem, x).beyond === undefined;
}

/** Whether every condition seems to be within this share of the problem's lengths from x. This is a heuristic. */
export function isNear(problem: Problem, x: Vector, { beyond }: Misses, share: number): boolean {
  return beyond === undefined || beyond.distance <= share * (norm(x) + problem.size);
}

function describeMiss(problem: Problem, x: Vector, { side, index, constraint }: Condition): string {
  const value = constraint.value(problem.argument(side, x));
  return index === undefined ? `it is ${value} away from X` : `${side}[${index}] is ${value} there`;
}

/** Refuses a `solution` that is not even near enough to be refined. */
export function requireFeasibleSolution(problem: Problem, share: number = HALF_THE_DIGITS): void {
  const { solution } = problem;
  if (solution === undefined) return;
  const misses = worstGap(problem, solution);
  if (misses.beyond !== undefined && !isNear(problem, solution, misses, share))
    throw new InputError(`is not feasible: ${describeMiss(problem, solution, misses.beyond.condition)}`, ["solution"]);
}

export function isInX(problem: Problem, x: Vector): boolean {
  return problem.distanceToX(x) <= problem.X.condition * gaugeError(problem.n, problem.n, norm(x) + problem.size);
}
