import { stated } from "../forms/stated.js";
import { atActiveSteps, chosenSquares } from "../forms/step-terms.js";
import { soundInstance, weights } from "../hypotheses.js";

/**
 * Cauchy–Schwarz gives ‖u + Aᵀv‖² ≤ (1 + ‖A‖²)(‖u‖² + ‖v‖²) in place of (3.10). That holds for any positive stepsize,
 * so (3.3) is not a hypothesis, and the fall is positive up to λ = 2/(1 + ‖A‖²).
 */
export default stated({
  id: "lemma-3.1-sharp",
  title: "Each step gains, with a sharper constant",
  topic: "fejer-decrease",
  ours: true,
  formula: "norm(x(k) - z)^2 - norm(x(k+1) - z)^2 >= lambda(k)*(2 - (1 + normA^2)*lambda(k))*P(k)",
  terms: { P: chosenSquares(true, "P_k is Σ μ r² + Σ ν r², and z is any solution") },
  hypotheses: [...soundInstance, weights],
  ...atActiveSteps,
});
