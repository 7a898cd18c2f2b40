import { inExpectation, knownLaw, longerRunIfExact, meanRadius } from "../forms/expectations.js";
import { COUNTED_SHARE } from "../forms/follow-ups.js";
import { stochastic } from "../forms/regimes.js";
import { stated } from "../forms/stated.js";

/** As Theorem 4.2, with expectations in place of the violations. */
export default stated({
  id: "theorem-4.9",
  title: "Steps needed under the stochastic control",
  topic: "complexity-bounds",
  gist: "At most this many iterates come before the first that is δ-feasible in expectation, for every δ",
  formula: "k <= d(1)^2 / (gamma*min(j, 1, k, R(j))^2)",
  terms: { R: meanRadius },
  where: stochastic.where,
  hypotheses: [...stochastic.hypotheses, knownLaw],
  ...inExpectation,
  followUp: longerRunIfExact(COUNTED_SHARE, 0),
});
