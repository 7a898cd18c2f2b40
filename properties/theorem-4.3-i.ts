import { defineClaim } from "../src/claim/claim.js";
import { checkLinearRate } from "./forms/rates.js";
import { mostViolated, rateHypotheses } from "./forms/regimes.js";
import { matchingOrders } from "./hypotheses.js";

export default defineClaim({
  id: "theorem-4.3-i",
  statement: "If q = β, d_{k+1}² ≤ (1 − ρ) d_k² with ρ = 2cη (α/(κL))^(2/β), and x_k converges linearly.",
  hypotheses: rateHypotheses(mostViolated, matchingOrders),
  check: (run, tally) => checkLinearRate(mostViolated, run, tally),
});
