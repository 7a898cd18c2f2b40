import type { Case } from "./case.js";

/**
 * Showing that a solver stalls takes thousands of steps, so only one case in this many may be run that long. The case's
 * seed marks it. The seed stays with a case that is saved or shrunk, and does not depend on what other cases found, or on
 * which worker ran them.
 */
const ONE_IN = 8;

/** Fewer steps than this show nothing of a solver's pace. */
export const FEWEST_STEPS_TO_JUDGE = 64;

export function getsLongRuns({ seed }: Case): boolean {
  return seed % ONE_IN === 0;
}

/** The case with the nearest seed that gives it long runs, or that denies it them. */
export function markForLongRuns(testCase: Case, long: boolean): Case {
  if (getsLongRuns(testCase) === long) return testCase;
  return { ...testCase, seed: testCase.seed - (testCase.seed % ONE_IN) + (long ? 0 : 1) };
}
