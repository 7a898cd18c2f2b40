import type { FollowUp } from "../../src/claim/claim.js";
import type { Run } from "../../src/claim/run.js";
import { toArray } from "../../src/numeric/vector.js";
import type { Regime } from "./regimes.js";

/** Cases that can decide a claim, made from one that could not. */

/** The longest budget of one. A slow run may spend it all. */
const LONGEST = 2 ** 14;

/** Whether the start is infeasible by more than rounding. */
export function startsInfeasible(run: Run): boolean {
  return run.radius(1) > 16 * Math.max(run.radiusError("f", 1), run.radiusError("g", 1));
}

/** The same case with another budget, to end once the largest radius is down to a share of the start's. */
export function untilCut(run: Run, share: number, iterations: number): FollowUp | undefined {
  if (!startsInfeasible(run) || !(iterations > run.case.iterations && iterations <= LONGEST)) return undefined;
  const { problem } = run;
  const { runs, ...once } = run.case;
  const delta = problem.L * (share * run.radius(1)) ** problem.beta;
  return { case: { ...once, iterations }, until: (x) => problem.violation(x) <= delta };
}

/** A δ whose ε is this share of the start's radius is soon reached, and its bound is nearly the least there is. */
export const COUNTED_SHARE = 15 / 16;

/** A budget beyond the bound B on the steps to that δ. A sound run ends long before, and one that stalls does not. */
export function beyondBound({ gain }: Regime, run: Run): number {
  const windows = 1 + (run.distance(1).upper / (COUNTED_SHARE * run.radius(1))) ** 2 / gain(run);
  return Math.ceil(run.constants.s * windows) + 1;
}

/** Two steps from the known solution. */
export function fromSolution({ case: testCase, problem }: Run): FollowUp | undefined {
  if (problem.solution === undefined) return undefined;
  const start = toArray(problem.solution);
  const { runs, ...once } = testCase;
  const { truth, ...instance } = testCase.instance;
  return { case: { ...once, instance: { ...instance, start }, start, iterations: 2 } };
}
