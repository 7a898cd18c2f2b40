import { defineClaim } from "../src/claim/claim.js";
import { rateHypotheses, stochastic } from "./forms/regimes.js";
import { checkExpectedRate } from "./forms/samples.js";
import { matchingOrders } from "./hypotheses.js";

export default defineClaim({
  id: "theorem-4.10-i",
  statement: "If q = β, E d_k² ≤ (1 − ρ)^(k−1) d_1² with ρ = 2c (κL)^(−2/β) / W.",
  hypotheses: rateHypotheses(stochastic, matchingOrders),
  sampled: true,
  check: checkExpectedRate,
});
