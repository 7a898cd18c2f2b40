import { defineClaim } from "../src/claim/claim.js";
import { rateHypotheses, stochastic } from "./forms/regimes.js";
import { checkExpectedRate } from "./forms/samples.js";
import { higherOrder } from "./hypotheses.js";

export default defineClaim({
  id: "theorem-4.10-ii",
  statement: "If q > β, E d_k² ≤ d_1² (1 + ρσ d_1^(2σ) (k − 1))^(−1/σ) with ρ = 2c (κL)^(−2/β) / W.",
  hypotheses: rateHypotheses(stochastic, higherOrder),
  sampled: true,
  check: checkExpectedRate,
});
