import { precise } from "../numeric/precise.js";
import { CONSTANT_TOLERANCE } from "../numeric/rounding.js";
import { margin, type Violation } from "./tally.js";

/**
 * Evaluates a violated inequality again at 50 digits. The slack still counts: the iterates are rounded, however exactly
 * they are compared. So does the rounding of a double the size of the sides, since constants such as ‖A‖ enter as
 * doubles. Undefined if the inequality has no such form.
 */
export function confirm({ inequality, at }: Violation): { survives: boolean; left: string; right: string } | undefined {
  const sides = at && inequality.precisely?.(at);
  if (at === undefined || sides === undefined) return undefined;
  const [left, right] = sides;
  const excess = left.minus(right);
  const rounding = excess.isFinite() ? left.abs().plus(right.abs()).times(CONSTANT_TOLERANCE) : 0;
  return {
    survives: excess.gt(precise(at.slack)) && excess.gt(rounding),
    left: left.toString(),
    right: right.toString(),
  };
}

/** Whether a violation survives `confirm`. A violation with no form at 50 digits is judged in doubles. */
export function stands(violation: Violation): boolean {
  return violation.at === undefined || (confirm(violation)?.survives ?? !(margin(violation.at) <= 1));
}
