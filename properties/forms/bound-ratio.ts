import type { Run } from "../../src/claim/run.js";
import type { Tally } from "../../src/claim/tally.js";
import { precise } from "../../src/numeric/precise.js";
import { CONSTANT_TOLERANCE } from "../../src/numeric/rounding.js";
import { complexityBound, intermittent, type Regime } from "./regimes.js";

/** The exponent of 2 in the ratio of the cyclic bound to the others. */
export type RatioExponent = (beta: number) => number;

/** From (2L)^(2/β) in Theorem 4.5, and the 4 and 2 below the line. The paper prints β/2 − 1. */
export const REPAIRED_EXPONENT: RatioExponent = (beta) => 2 / beta - 1;

/**
 * The ratio of two of the bounds that the theorems are checked against equals a closed form, in the setting of the
 * remarks: α = η = 1, and s = W for the cyclic control.
 */
export function checkBoundRatio(
  run: Run,
  tally: Tally,
  [top, bottom]: readonly [Regime, Regime],
  name: string,
  stated: number,
): void {
  const bound = (regime: Regime): number =>
    complexityBound(
      regime,
      { ...run.constants, eta: 1, alpha: 1, s: regime === intermittent ? run.problem.W : 1 },
      1,
      1,
    );
  const ratio = bound(top) / bound(bottom);
  const slack = CONSTANT_TOLERANCE * ratio;
  for (const [text, left, right] of [
    [`${name} ≤ its closed form`, ratio, stated],
    [`the closed form ≤ ${name}`, stated, ratio],
  ] as const) {
    // Both sides are a few roundings from exact, with no cancellation, so the doubles themselves settle it.
    tally.compare({ text, precisely: () => [precise(left), precise(right)] }, { left, right, slack });
  }
}
