import type { Bracket } from "../../src/certificates/convex-body.js";
import { preciseFall, preciseV } from "../../src/claim/precise-run.js";
import type { Run } from "../../src/claim/run.js";
import type { Comparison, Inequality, Tally } from "../../src/claim/tally.js";
import type { Regime } from "./regimes.js";

export interface AtStep extends Comparison {
  step: number;
}

/** How much a bracket leaves open about d_S². */
export function openness({ lower, upper }: Bracket): number {
  return (upper - lower) * (upper + lower);
}

/**
 * promised ≤ d_from² − d_to². Only the ends of the brackets that make the fall look largest are used, so a wide
 * bracket can hide a violation but never invent one. If it could hide a run that stood still, nothing is decided.
 */
export function fallComparison(run: Run, from: number, to: number, promised: number, slack?: number): AtStep {
  const [before, after] = [run.distance(from), run.distance(to)];
  const rounding = slack ?? run.slack(from, to, Math.max(before.upper, after.upper));
  return {
    left: promised,
    right: (before.upper - after.lower) * (before.upper + after.lower),
    slack: rounding,
    couldFail: promised > 2 * (rounding + openness(before) + openness(after)),
    step: from,
  };
}

export function windowText(run: Run): string {
  return run.constants.s === 1 ? "d_k² − d_{k+1}²" : "d_k² − d_{k+s}²";
}

/** gain · V(x_k) ≤ d_k² − d_{k+s}², from every k. */
export function checkBasicInequality(regime: Regime, run: Run, tally: Tally): void {
  const { s } = run.constants;
  const gain = regime.gain(run.constants);
  const inequality: Inequality<AtStep> = {
    text: `${regime.symbol} V(x_k) ≤ ${windowText(run)}`,
    precisely: ({ step }) => [regime.preciseGain(run).times(preciseV(run, step)), preciseFall(run, step, step + s)],
  };
  for (const k of run.probes(run.steps + 1 - s))
    tally.compare(inequality, fallComparison(run, k, k + s, gain * run.V(k)));
}
