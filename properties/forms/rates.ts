import { preciseFall, preciseUpperSquare } from "../../src/claim/precise-run.js";
import type { Run } from "../../src/claim/run.js";
import type { Inequality, Tally } from "../../src/claim/tally.js";
import type { ErrorBound } from "../../src/model/instance.js";
import { ONE, type Precise, precise, preciseMax, preciseSquaredDistance, ZERO } from "../../src/numeric/precise.js";
import { CONSTANT_TOLERANCE, powerError, squareSlack } from "../../src/numeric/rounding.js";
import { distance } from "../../src/numeric/vector.js";
import { type AtStep, fallComparison, windowText } from "./basic-inequality.js";
import { gatheredErrors } from "./convergence.js";
import type { Regime } from "./regimes.js";

/** The proved decay of d_k², as a share of d_1². */
export interface Envelope {
  /** ρ d_1^(2σ): the share of d_1² that the first window must take off. */
  rho: number;
  sigma: number;
  /** log(d_k² / d_1²) at most. The log keeps a tiny promised fall from being rounded away. */
  logShare(k: number): number;
  preciseShare(k: number): Precise;
}

/**
 * With the error bound, gain · V ≥ ρ d^(2 + 2σ), where σ = q/β − 1. That gives (1 − ρ)^j after j windows if σ = 0, and
 * otherwise Lemma 2.3. Both grow with d_1, so the upper end of its bracket may stand for it.
 */
export function envelopeOf(regime: Regime, run: Run): Envelope {
  const { q, kappa } = run.errorBound as ErrorBound;
  const { beta, L } = run.problem;
  const sigma = Math.abs(q / beta - 1) <= CONSTANT_TOLERANCE ? 0 : q / beta - 1;
  const d = run.distance(1).upper;
  const rho = regime.gain(run.constants) * (d ** (sigma * beta) / (kappa * L)) ** (2 / beta) * (1 - powerError(beta));
  const windows = (k: number): number => Math.floor((k - 1) / run.constants.s);
  return {
    rho,
    sigma,
    logShare: (k) => {
      if (windows(k) === 0) return 0;
      return sigma === 0 ? windows(k) * Math.log1p(-Math.min(1, rho)) : -Math.log1p(rho * sigma * windows(k)) / sigma;
    },
    preciseShare: (k) => {
      const ratio = precise(d)
        .pow(precise(sigma).times(precise(beta)))
        .div(precise(kappa).times(precise(L)));
      const exact = regime.preciseGain(run).times(ratio.pow(precise(2).div(precise(beta))));
      if (sigma === 0) return preciseMax([ZERO, ONE.minus(exact)]).pow(windows(k));
      return ONE.plus(exact.times(precise(sigma)).times(windows(k))).pow(precise(-1).div(precise(sigma)));
    },
  };
}

/** The last iterate stands for the limit x̄: the proof bounds ‖x_k − x_l‖ for every later l. */
function checkDistanceToLimit(envelope: Envelope, run: Run, tally: Tally): void {
  const last = run.x(run.steps + 1);
  const inequality: Inequality<AtStep> = {
    text: "‖x_k − x̄‖ ≤ 2 √(the envelope of d_k²)",
    precisely: ({ step }) => [
      preciseSquaredDistance(run.x(step), last).sqrt(),
      preciseUpperSquare(run, 1).times(envelope.preciseShare(step)).sqrt().times(2),
    ],
  };
  const { upper } = run.distance(1);
  const error = gatheredErrors(run)[run.steps];
  for (const step of run.probes(run.steps)) {
    const right = 2 * Math.sqrt(upper ** 2 * Math.exp(envelope.logShare(step)) + squareSlack(error, upper, upper));
    // A run that stands still meets this one, so it can refute but not support.
    tally.compare(inequality, { left: distance(run.x(step), last), right, slack: 2 * error, couldFail: false, step });
  }
}

/** q = β: every window takes off the share ρ of d². */
export function checkLinearRate(regime: Regime, run: Run, tally: Tally): void {
  const { s } = run.constants;
  const envelope = envelopeOf(regime, run);
  const inequality: Inequality<AtStep> = {
    text: `ρ d_k² ≤ ${windowText(run)}, ρ = ${regime.symbol} (κL)^(−2/β)`,
    precisely: ({ step }) => [
      ONE.minus(envelope.preciseShare(1 + s)).times(preciseUpperSquare(run, step)),
      preciseFall(run, step, step + s),
    ],
  };
  for (const k of run.probes(run.steps + 1 - s)) {
    // This is d_{k+s}² ≤ (1 − ρ) d_k², whose right side grows with d_k.
    tally.compare(inequality, fallComparison(run, k, k + s, Math.min(1, envelope.rho) * run.distance(k).upper ** 2));
  }
  checkDistanceToLimit(envelope, run, tally);
}

/**
 * q > β. The envelope is compared in the variable d^(−2σ), in which it is a straight line. That is the same inequality,
 * and its tightness is the share of the progress that was promised. In d² itself any slow run would look tight.
 */
export function checkSublinearRate(regime: Regime, run: Run, tally: Tally): void {
  const envelope = envelopeOf(regime, run);
  const { sigma } = envelope;
  const inequality: Inequality<AtStep> = {
    text: `ρσ d_1^(2σ) j ≤ (d_1/d_k)^(2σ) − 1, after j windows, ρ = ${regime.symbol} (κL)^(−2/β)`,
    precisely: ({ step }) => {
      const share = precise(run.distance(step).lower).pow(2).div(preciseUpperSquare(run, 1));
      return [envelope.preciseShare(step).pow(precise(-sigma)).minus(1), share.pow(precise(-sigma)).minus(1)];
    },
  };
  const { upper } = run.distance(1);
  const gathered = gatheredErrors(run);
  const progress = (square: number): number => Math.expm1(-sigma * Math.log(Math.max(0, square) / upper ** 2));
  for (const step of run.probes().slice(1)) {
    const logShare = envelope.logShare(step);
    const rounding = squareSlack(gathered[step - 1], upper, upper);
    const { couldFail } = fallComparison(run, 1, step, -Math.expm1(logShare) * upper ** 2, rounding);
    const square = run.distance(step).lower ** 2;
    const right = progress(square);
    const slack = progress(square - rounding) - right;
    tally.compare(inequality, { left: Math.expm1(-sigma * logShare), right, slack, couldFail, step });
  }
  checkDistanceToLimit(envelope, run, tally);
}
