import { defineClaim } from "../src/claim/claim.js";
import { precise } from "../src/numeric/precise.js";
import { checkDrop, preciseSquaredRadii, squaredRadii } from "./forms/fejer-step.js";
import { soundInstance, weights } from "./hypotheses.js";

/**
 * Not in the paper. Cauchy–Schwarz gives ‖u + Aᵀv‖² ≤ (1 + ‖A‖²)(‖u‖² + ‖v‖²) in place of (3.10). That holds for any
 * positive stepsize, so (3.3) is not a hypothesis, and the fall is positive up to λ = 2/(1 + ‖A‖²).
 */
export default defineClaim({
  id: "lemma-3.1-sharp",
  statement: "‖x_k − z‖² − ‖x_{k+1} − z‖² ≥ λ_k (2 − (1 + ‖A‖²) λ_k)(Σ μ r² + Σ ν r²), for every solution z.",
  hypotheses: [...soundInstance, weights],
  check(run, tally) {
    const { normA } = run.problem;
    const sum = squaredRadii(run, true);
    checkDrop(run, tally, {
      text: "λ_k (2 − (1 + ‖A‖²) λ_k)(Σ μ r² + Σ ν r²)",
      at: (k) => {
        const { stepsize } = run.choice(k);
        return stepsize * (2 - (1 + normA ** 2) * stepsize) * sum(k);
      },
      precisely: (k) => {
        const stepsize = precise(run.choice(k).stepsize);
        const factor = precise(2).minus(precise(normA).pow(2).plus(1).times(stepsize));
        return stepsize.times(factor).times(preciseSquaredRadii(run, k, true));
      },
    });
  },
});
