import { defineClaim } from "../src/claim/claim.js";
import { checkLinearRate } from "./forms/rates.js";
import { intermittent, rateHypotheses } from "./forms/regimes.js";
import { matchingOrders } from "./hypotheses.js";

export default defineClaim({
  id: "theorem-4.6-i",
  statement: "If q = β, d_{k+s}² ≤ (1 − ρ) d_k² with ρ = 4cη (2κL)^(−2/β) / (1 + 4s), and x_k converges linearly.",
  hypotheses: rateHypotheses(intermittent, matchingOrders),
  check: (run, tally) => checkLinearRate(intermittent, run, tally),
});
