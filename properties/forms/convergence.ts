import { preciseUpperSquare, preciseV } from "../../src/claim/precise-run.js";
import type { Run } from "../../src/claim/run.js";
import type { Inequality, Tally } from "../../src/claim/tally.js";
import { precise, preciseSquaredDistance, preciseSum } from "../../src/numeric/precise.js";
import { distance, range } from "../../src/numeric/vector.js";
import type { AtStep } from "./basic-inequality.js";
import type { Regime } from "./regimes.js";

/** A run has "really reached" δ-feasibility when it has, for the δ whose ε is this share of the start's radius. */
export const REACHED_SHARE = 1 / 16;

/** Whether the start is infeasible by more than rounding. */
export function startsInfeasible(run: Run): boolean {
  return run.radius(1) > 16 * Math.max(run.radiusError("f", 1), run.radiusError("g", 1));
}

/** The rounding that has gathered by each iterate, from x_1 on. */
export function gatheredErrors(run: Run): number[] {
  const gathered = [run.pointError(1)];
  for (let k = 1; k <= run.steps; k++) gathered.push(gathered[k - 1] + run.error(k));
  return gathered;
}

/** The basic inequality, summed over disjoint windows. */
function checkPartialSums(regime: Regime, run: Run, tally: Tally): void {
  const { s } = run.constants;
  const gain = regime.gain(run.constants);
  const starts = range(Math.floor(run.steps / s) + 1).map((window) => 1 + window * s);
  const inequality: Inequality<AtStep> = {
    text: `${regime.symbol} Σ V(x_k) ≤ d_1², summed over k = 1, 1 + s, …`,
    precisely: ({ step }) => [
      regime.preciseGain(run).times(preciseSum(starts.filter((k) => k <= step).map((k) => preciseV(run, k)))),
      preciseUpperSquare(run, 1),
    ],
  };
  const { upper } = run.distance(1);
  const slack = run.slack(1, run.steps + 1, upper);
  let sum = 0;
  for (const step of starts) {
    sum += gain * run.V(step);
    tally.compare(inequality, { left: sum, right: upper ** 2, slack, step });
  }
}

/** The estimate that makes the iterates a Cauchy sequence. */
function checkTails(run: Run, tally: Tally): void {
  const inequality: Inequality<AtStep & { later: number }> = {
    text: "‖x_l − x_k‖ ≤ 2 d_k, for l > k",
    precisely: ({ step, later }) => [
      preciseSquaredDistance(run.x(step), run.x(later)).sqrt(),
      precise(2 * run.distance(step).upper),
    ],
    explain: ({ later }) => ({ lines: [`l = ${later}`] }),
  };
  const probes = run.probes();
  const gathered = gatheredErrors(run);
  probes.forEach((step, position) => {
    let [left, later] = [0, step];
    for (let i = position + 1; i < probes.length; i++) {
      const apart = distance(run.x(step), run.x(probes[i]));
      if (apart > left) [left, later] = [apart, probes[i]];
    }
    tally.compare(inequality, {
      left,
      right: 2 * run.distance(step).upper,
      slack: 2 * gathered[later - 1],
      step,
      later,
    });
  });
}

/**
 * No finite run shows convergence. It can break the two estimates that the proof rests on, and it counts as held only
 * if it also got near feasibility from an infeasible start.
 */
export function checkConvergence(regime: Regime, run: Run, tally: Tally): void {
  checkPartialSums(regime, run, tally);
  checkTails(run, tally);
  const reached = run.probes().some((k) => run.radius(k) <= REACHED_SHARE * run.radius(1));
  if (!(startsInfeasible(run) && reached)) tally.withhold();
}
