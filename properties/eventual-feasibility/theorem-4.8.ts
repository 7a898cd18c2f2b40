import type { Run } from "../../src/claim/run.js";
import { constant } from "../../src/formula/terms.js";
import { inExpectation, knownLaw, longerRunIfExact, missChance, missChances } from "../forms/expectations.js";
import { startsInfeasible } from "../forms/follow-ups.js";
import { stochastic } from "../forms/regimes.js";
import { type Part, stated } from "../forms/stated.js";
import { REACHED_SHARE } from "./shared.js";

/** The ε that are tested, as shares of the start's radius. They are fixed before any draw. */
const SHARES = [63 / 64, 1 / 2, 1 / 4];

const B = "d(1)^2/(gamma*epsilon^2)";

/**
 * Lemma 4.3 bounds the expected time to δ-feasibility by B. By Markov's inequality, more than 2B steps reach
 * δ-feasibility with chance at least ½. Since d_S never grows, the same holds again from wherever those steps end.
 */
const [meanTime, ...others] = SHARES.flatMap((share): Part[] => {
  const epsilon = (run: Run): number => share * run.radius(1);
  const terms = { P: missChance(epsilon, SHARES.length), epsilon: constant(epsilon) };
  const shared = { ...inExpectation, terms, where: stochastic.where };
  return [
    { ...shared, formula: `sum(j, 1, k, P(j)) <= ${B}` },
    { ...shared, formula: `P(k) <= 2^(-floor((k - 1)/(floor(2*${B}) + 1)))`, decides: "never" },
  ];
});

export default stated({
  id: "theorem-4.8",
  title: "Convergence under the stochastic control",
  topic: "eventual-feasibility",
  gist: "Convergence with probability 1, since the mean time to δ-feasibility is bounded",
  ...meanTime,
  also: others,
  alsoInFollowUp: [],
  hypotheses: [...stochastic.hypotheses, knownLaw],
  followUp: longerRunIfExact(REACHED_SHARE, 96),
  evidence: (run) => {
    const chances = missChances(run, REACHED_SHARE * run.radius(1), SHARES.length);
    return startsInfeasible(run) && chances[chances.length - 1] < chances[0];
  },
});
