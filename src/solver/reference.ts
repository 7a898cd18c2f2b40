import type { Problem } from "../geometry/problem.js";
import type { Case } from "../model/case.js";
import { SIDES, type Side } from "../model/instance.js";
import { addScaled, dot, toVector, type Vector } from "../numeric/vector.js";
import { Stepper } from "./stepper.js";

/** Sound methods to set an outside solver beside: would they have reached the tolerance in as many steps? */

export function builtInSolves({ control, stepsize, iterations, tolerance, seed }: Case, problem: Problem): boolean {
  const stepper = new Stepper(problem, { control, stepsize, seed });
  for (let k = 0; k < iterations; k++) {
    stepper.advance();
    if (problem.violation(stepper.x) <= tolerance) return true;
  }
  return false;
}

/**
 * Projects x onto one half-space that holds every solution. A violated constraint with radius r and unit normal u gives
 * ⟨u, y − z⟩ ≥ r for each solution z, and the half-space is the sum of those inequalities, each weighted by its r.
 */
function projectOntoCut(problem: Problem, side: Side, x: Vector): void {
  const y = problem.argument(side, x);
  const [normal, sum] = [new Float64Array(y.length), new Float64Array(y.length)];
  let squares = 0;
  for (const constraint of problem[side].functions) {
    const radius = problem.radius(constraint.value(y));
    if (radius === 0) continue;
    constraint.normal(y, normal);
    addScaled(sum, radius, normal);
    squares += radius ** 2;
  }
  if (squares === 0) return;
  const direction = side === "g" ? problem.A.applyTransposed(sum) : sum;
  const length = squares / dot(direction, direction);
  if (length < Infinity) addScaled(x, -length, direction);
}

/**
 * Extrapolated projections, onto the f, then the g, then X. On rows this is Cimmino's method with the longest safe step,
 * and on one C and one Q it is the self-adaptive CQ method. It needs no stepsize, and suits every class.
 */
export function projectionsSolve({ iterations, tolerance }: Case, problem: Problem): boolean {
  const x = toVector(problem.start);
  for (let k = 0; k < iterations; k++) {
    for (const side of SIDES) projectOntoCut(problem, side, x);
    problem.X.project(x);
    if (problem.violation(x) <= tolerance) return true;
  }
  return false;
}
