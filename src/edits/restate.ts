import { covers, modulusAround, modulusOnX } from "../certificates/holder.js";
import { Problem } from "../geometry/problem.js";
import type { Case } from "../model/case.js";
import { isAllowedStepsize } from "../model/check-case.js";
import { unlessBadInput } from "../model/input-error.js";
import type { Instance } from "../model/instance.js";
import { roundToDigits, roundUpToDigits } from "../numeric/digits.js";
import { CONSTANT_TOLERANCE } from "../numeric/rounding.js";

/** The compiled problem, or undefined if the instance is invalid, as an edited instance may well be. */
export function tryProblem(instance: Instance, start?: ArrayLike<number>, like?: Problem): Problem | undefined {
  return unlessBadInput(() => new Problem(instance, start, like));
}

/** L for an edited problem. Its ratio to the derived modulus is that of the old problem, but at most 1 before rounding. */
function carriedModulus(before: Problem, after: Problem): number {
  const derive = covers(before.L, modulusAround(before)) ? modulusAround : modulusOnX;
  const [old, fresh] = [derive(before), derive(after)];
  if (fresh === 0 || Math.abs(fresh - old) <= CONSTANT_TOLERANCE * old) return before.L;
  return roundUpToDigits(Math.min(1, before.L / old) * fresh * (1 - CONSTANT_TOLERANCE / 2), 3);
}

/**
 * A case with an edited instance, whose `start` becomes the case's. What depended on the old data follows the new: β
 * and L keep or break the same hypotheses as before, the stepsize keeps its share of 1/θ, and q and κ are forgotten.
 */
export function restate(testCase: Case, before: Problem, edited: Instance): Case | undefined {
  const { truth, region, name, beta, L, ...rest } = edited;
  const after = tryProblem({ ...rest, L: 1 }, rest.start, before);
  if (after === undefined || rest.start === undefined) return undefined;
  const modulus = carriedModulus(before, after);
  if (!(modulus > 0 && modulus < Infinity)) return undefined;
  const ratio = before.theta / after.theta;
  const carry = (stepsize: number): number => {
    const round = Math.abs(ratio - 1) < 1e-3 ? stepsize : roundToDigits(stepsize * ratio, 3);
    return isAllowedStepsize(after, round) === isAllowedStepsize(before, stepsize) ? round : stepsize * ratio;
  };
  const { modulusAssumed, minStepsize, ...kept } = testCase;
  return {
    ...kept,
    instance: { ...rest, beta: after.beta, L: modulus },
    start: rest.start,
    stepsize: carry(testCase.stepsize),
    ...(minStepsize !== undefined && { minStepsize: carry(minStepsize) }),
  };
}
