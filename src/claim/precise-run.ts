import type { Problem } from "../geometry/problem.js";
import type { Side } from "../model/instance.js";
import { preciseProduct } from "../numeric/linear-map.js";
import { ONE, type Precise, precise, preciseMax, preciseVector, ZERO } from "../numeric/precise.js";
import type { Run } from "./run.js";

/** What `Run` computes in doubles, again at 50 digits. ‖A‖ and the ends of a bracket are taken as the doubles they are. */

export function preciseValues(problem: Problem, side: Side, x: ArrayLike<number>): Precise[] {
  const point = preciseVector(x);
  const y = side === "f" ? point : preciseProduct(problem.A, point);
  return problem[side].functions.map((constraint) => constraint.preciseValue(y));
}

export function preciseRadius(problem: Problem, value: Precise): Precise {
  return value.gt(0) ? value.div(precise(problem.L)).pow(ONE.div(precise(problem.beta))) : ZERO;
}

export function preciseLargestRadius(problem: Problem, side: Side, x: ArrayLike<number>): Precise {
  return preciseRadius(problem, preciseMax([ZERO, ...preciseValues(problem, side, x)]));
}

/** max(F⁺, G⁺) as a radius. */
export function preciseViolationRadius(problem: Problem, x: ArrayLike<number>): Precise {
  return preciseMax([preciseLargestRadius(problem, "f", x), preciseLargestRadius(problem, "g", x)]);
}

export function preciseV(run: Run, k: number): Precise {
  const square = (side: Side): Precise => preciseLargestRadius(run.problem, side, run.x(k)).pow(2);
  return square("f").plus(square("g"));
}

export function preciseC({ constants, problem }: Run): Precise {
  return precise(constants.lambdaLow).times(ONE.minus(precise(problem.theta).times(precise(constants.lambdaHigh))));
}
