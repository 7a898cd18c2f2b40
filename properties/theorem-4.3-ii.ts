import { defineClaim } from "../src/claim/claim.js";
import { checkSublinearRate } from "./forms/rates.js";
import { mostViolated, rateHypotheses } from "./forms/regimes.js";
import { higherOrder } from "./hypotheses.js";

export default defineClaim({
  id: "theorem-4.3-ii",
  statement: "If q > β, d_k² ≤ d_1² (1 + ρσ d_1^(2σ) (k − 1))^(−1/σ) with ρ = 2cη (α/(κL))^(2/β).",
  hypotheses: rateHypotheses(mostViolated, higherOrder),
  check: (run, tally) => checkSublinearRate(mostViolated, run, tally),
});
