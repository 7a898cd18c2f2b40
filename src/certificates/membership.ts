import type { ConstraintFunction } from "../geometry/functions/constraint-function.js";
import { isCurved, type Piece } from "../geometry/pieces.js";
import type { Problem } from "../geometry/problem.js";
import { InputError } from "../model/input-error.js";
import { SIDES } from "../model/instance.js";
import { gaugeError, SOLUTION_TOLERANCE } from "../numeric/rounding.js";
import { dot, norm, type Vector } from "../numeric/vector.js";

function pieceGap(piece: Piece, y: Vector): number {
  const normal = isCurved(piece) ? new Float64Array(y.length) : piece.normal;
  const offset = isCurved(piece) ? piece.cut(y, normal) : piece.offset;
  const gap = (dot(normal, y) - offset) / (norm(normal) || 1);
  return !isCurved(piece) && piece.equality ? Math.abs(gap) : gap;
}

/** How far y is outside a constraint, as a length. Its value would not do: a profile can shrink or inflate it. */
function constraintGap(problem: Problem, constraint: ConstraintFunction, y: Vector): number {
  const value = constraint.value(y);
  if (value <= 0) return 0;
  const gaps = constraint
    .branches()
    ?.map((pieces) => pieces.reduce((gap, piece) => Math.max(gap, pieceGap(piece, y)), 0));
  return gaps === undefined ? problem.radius(value) : Math.min(...gaps);
}

/** The condition that x misses by most, in units of x, and what it misses it by in the condition's own terms. */
export function worstGap(problem: Problem, x: Vector): { gap: number; description: () => string } {
  let gap = problem.distanceToX(x);
  let description = (): string => `it is ${gap} away from X`;
  for (const side of SIDES) {
    const y = problem.argument(side, x);
    problem[side].functions.forEach((constraint, i) => {
      const own = constraintGap(problem, constraint, y) / (side === "g" ? problem.normA || Number.MIN_VALUE : 1);
      if (own <= gap) return;
      gap = own;
      description = () => `${side}[${i}] is ${constraint.value(y)} there`;
    });
  }
  return { gap, description };
}

/** Whether x is feasible as nearly as a typed or computed solution can be. */
export function isSolution(problem: Problem, x: Vector, gap: number = worstGap(problem, x).gap): boolean {
  return gap <= SOLUTION_TOLERANCE * (norm(x) + problem.size);
}

export function requireFeasibleSolution(problem: Problem): void {
  if (problem.solution === undefined) return;
  const { gap, description } = worstGap(problem, problem.solution);
  if (!isSolution(problem, problem.solution, gap))
    throw new InputError(`is not feasible: ${description()}`, ["solution"]);
}

export function isInX(problem: Problem, x: Vector): boolean {
  return problem.distanceToX(x) <= gaugeError(problem.n, problem.n, norm(x) + problem.size);
}
