import type { Hypothesis } from "../../src/claim/claim.js";
import { preciseC } from "../../src/claim/precise-run.js";
import type { Constants, Run } from "../../src/claim/run.js";
import { type Precise, precise } from "../../src/numeric/precise.js";
import {
  errorBound,
  intermittence,
  intermittentControl,
  mostViolatedControl,
  standing,
  startInX,
  stochasticControl,
} from "../hypotheses.js";

/**
 * Each control has one basic inequality, d_k² − d_{k+s}² ≥ gain · V(x_k), and its theorems all follow from that in
 * the same way. So a control is described here once, and the theorems share their forms.
 */
export interface Regime {
  hypotheses: readonly Hypothesis[];
  gain(constants: Constants): number;
  preciseGain(run: Run): Precise;
  /** The gain in the paper's symbols. */
  symbol: string;
}

function preciseRoot(base: number, { constants }: Run): Precise {
  return precise(base).pow(precise(2).div(precise(constants.beta)));
}

/** Lemma 4.1 */
export const mostViolated: Regime = {
  hypotheses: [mostViolatedControl, ...standing],
  gain: ({ c, eta, alpha, beta }) => 2 * c * eta * alpha ** (2 / beta),
  preciseGain: (run) =>
    preciseC(run).times(2).times(precise(run.constants.eta)).times(preciseRoot(run.constants.alpha, run)),
  symbol: "2cη α^(2/β)",
};

/** Lemma 4.2. Its proof bounds ‖x_{k+1} − x_k‖ by the step before projection, which needs x_k in X. */
export const intermittent: Regime = {
  hypotheses: [intermittentControl, ...standing, startInX, intermittence],
  gain: ({ c, eta, s, beta }) => (4 * c * eta * 2 ** (-2 / beta)) / (1 + 4 * s),
  preciseGain: (run) =>
    preciseC(run)
      .times(4)
      .times(precise(run.constants.eta))
      .times(preciseRoot(0.5, run))
      .div(1 + 4 * run.constants.s),
  symbol: "4cη 2^(−2/β)/(1 + 4s)",
};

/** Lemma 4.3, in expectation. */
export const stochastic: Regime = {
  hypotheses: [stochasticControl, ...standing],
  gain: ({ c, W }) => (2 * c) / W,
  preciseGain: (run) => preciseC(run).times(2).div(run.constants.W),
  symbol: "2c/W",
};

/** The hypotheses of a rate theorem. The error bound (4.3) speaks of points of X only. */
export function rateHypotheses(regime: Regime, order: Hypothesis): Hypothesis[] {
  return [...new Set([...regime.hypotheses, startInX, errorBound, order])];
}

/** B: the most iterates that can come before the first whose radius is at most ε, from a distance d. */
export function complexityBound(regime: Regime, constants: Constants, d: number, epsilon: number): number {
  return (constants.s * (d / epsilon) ** 2) / regime.gain(constants);
}
