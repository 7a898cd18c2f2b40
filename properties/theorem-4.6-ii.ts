import { defineClaim } from "../src/claim/claim.js";
import { checkSublinearRate } from "./forms/rates.js";
import { intermittent, rateHypotheses } from "./forms/regimes.js";
import { higherOrder } from "./hypotheses.js";

export default defineClaim({
  id: "theorem-4.6-ii",
  statement: "If q > β, d_k² ≤ d_1² (1 + ρσ d_1^(2σ) ⌊(k − 1)/s⌋)^(−1/σ) with ρ = 4cη (2κL)^(−2/β) / (1 + 4s).",
  hypotheses: rateHypotheses(intermittent, higherOrder),
  check: (run, tally) => checkSublinearRate(intermittent, run, tally),
});
