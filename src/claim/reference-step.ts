import type { Problem } from "../geometry/problem.js";
import type { StepChoice } from "../model/case.js";
import type { Side } from "../model/instance.js";
import { addScaled, moved, type Vector } from "../numeric/vector.js";

/** Step (3.4) written out plainly. It shares no arithmetic with the solver, so a mistake cannot cancel itself. */

export function chosen(choice: StepChoice, side: Side): { indices: readonly number[]; weights: readonly number[] } {
  return side === "f" ? { indices: choice.I, weights: choice.mu } : { indices: choice.J, weights: choice.nu };
}

/** The length of the step for a constraint's value. */
export type Length = (value: number) => number;

function properLength({ L, beta }: Problem): Length {
  return (value) => (Math.max(value, 0) / L) ** (1 / beta);
}

/** Σ weight · length · normal over the chosen constraints of a side, in that side's own space. */
export function sideSum(
  problem: Problem,
  side: Side,
  x: Vector,
  choice: StepChoice,
  length = properLength(problem),
): Vector {
  const y = problem.argument(side, x);
  const sum = new Float64Array(y.length);
  const normal = new Float64Array(y.length);
  const { indices, weights } = chosen(choice, side);
  indices.forEach((index, position) => {
    const constraint = problem[side].functions[index];
    const size = length(constraint.value(y));
    if (size === 0) return;
    constraint.normal(y, normal);
    addScaled(sum, weights[position] * size, normal);
  });
  return sum;
}

export function direction(problem: Problem, x: Vector, choice: StepChoice, length?: Length): Vector {
  const fromG = problem.A.applyTransposed(sideSum(problem, "g", x, choice, length));
  return moved(fromG, 1, sideSum(problem, "f", x, choice, length));
}

export function stepAlong(problem: Problem, x: Vector, stepsize: number, along: Vector): Vector {
  const next = moved(x, -stepsize, along);
  problem.X.project(next);
  return next;
}

export function referenceStep(problem: Problem, x: Vector, choice: StepChoice): Vector {
  return stepAlong(problem, x, choice.stepsize, direction(problem, x, choice));
}
