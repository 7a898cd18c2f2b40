import type { Case } from "./case.js";

/**
 * Confirming a stall takes thousands of steps, so only some cases are pursued that far. Their seed marks them: it stays
 * with a case that is saved or shrunk, and does not depend on what other cases found, or on which worker ran them.
 */
const ONE_IN = 8;

/** Fewer steps than this show nothing of a solver's pace. */
export const SHORTEST_PURSUED = 64;

export function isPursued({ seed }: Case): boolean {
  return seed % ONE_IN === 0;
}

/** The case with the nearest seed that marks it as pursued, or as not. */
export function markPursued(testCase: Case, pursued: boolean): Case {
  if (isPursued(testCase) === pursued) return testCase;
  return { ...testCase, seed: testCase.seed - (testCase.seed % ONE_IN) + (pursued ? 0 : 1) };
}
