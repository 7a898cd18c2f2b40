import type { TitledClaim } from "../../src/claim/claim.js";
import { perRun } from "../../src/claim/per-run.js";
import { MOST_PROBES, type Run, spread } from "../../src/claim/run.js";
import { exactly } from "../../src/formula/enclosure.js";
import { point } from "../../src/formula/fifty-digits.js";
import type { Term } from "../../src/formula/terms.js";
import { precise } from "../../src/numeric/precise.js";
import { distance } from "../../src/numeric/vector.js";
import { startsInfeasible, untilRadiusFalls } from "../forms/follow-ups.js";
import type { Regime } from "../forms/regimes.js";
import { type Part, type Result, stated } from "../forms/stated.js";

/** A run counts as near feasibility once its radius is down to this share of the start's. */
export const REACHED_SHARE = 1 / 16;

/** The budget of the follow-up for a run that did not get near feasibility. */
const LONGER_BUDGET = 128;

/** Each iterate is compared with each later one, so even a recorded trace is sampled. */
const probesOf = perRun((run) => spread(run.steps + 1, MOST_PROBES));

/** Whether the run, at its present pace, would get near feasibility in that budget. A very short run passes. */
function isOnCourse(run: Run): boolean {
  const cut = run.radius(run.steps + 1) / run.radius(1);
  return run.steps <= 2 || cut ** (LONGER_BUDGET / run.steps) <= REACHED_SHARE;
}

/** The index of the sampled iterate after x_k that is farthest from x_k. */
function farthestAfter(run: Run, k: number): number {
  const probes = probesOf(run);
  const x = run.x(k);
  let farthest = k;
  let most = 0;
  for (let i = probes.length - 1; probes[i] > k; i--) {
    const apart = distance(x, run.x(probes[i]));
    if (apart < most) continue;
    farthest = probes[i];
    most = apart;
  }
  return farthest;
}

const l: Term = {
  type: "whole",
  sequence: true,
  enclose: (run, k, _, out) => exactly(farthestAfter(run, k), out),
  precisely: (run, k) => point(precise(farthestAfter(run, k))),
};

/** The estimate that makes the iterates a Cauchy sequence. */
const cauchyEstimate: Part = {
  formula: "norm(x(l(k)) - x(k)) <= 2*d(k)",
  terms: { l },
  indices: probesOf,
  decides: "any",
  explain: (run, { k }) => ({ lines: [`l_k = ${farthestAfter(run, k)}`] }),
};

/**
 * No finite run shows convergence, but a run can refute the two estimates that the proof rests on. The claim counts as
 * held only if the run also got near feasibility from an infeasible start.
 */
export function convergence(regime: Regime, result: Result): TitledClaim {
  return stated({
    ...result,
    gist: "The iterates converge to a solution; none after x_k is farther from it than 2 d_k, and V has a bounded sum",
    ...regime,
    topic: "eventual-feasibility",
    also: [cauchyEstimate],
    alsoInFollowUp: [{ ...cauchyEstimate, indices: (run) => spread(run.steps, 4) }],
    evidence: (run) =>
      startsInfeasible(run) && probesOf(run).some((k) => run.radius(k) <= REACHED_SHARE * run.radius(1)),
    followUp: (run) => (isOnCourse(run) ? untilRadiusFalls(run, REACHED_SHARE, LONGER_BUDGET) : undefined),
  });
}
