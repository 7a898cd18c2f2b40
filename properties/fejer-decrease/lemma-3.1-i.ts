import { stated } from "../forms/stated.js";
import { atActiveSteps, chosenSquares } from "../forms/step-terms.js";
import { standing } from "../hypotheses.js";

export default stated({
  id: "lemma-3.1-i",
  title: "Each step gains on every solution",
  topic: "fejer-decrease",
  formula: "norm(x(k) - z)^2 - norm(x(k+1) - z)^2 >= 2*c*eta*R(k)",
  terms: { R: chosenSquares(false, "R_k is Σ r² over I_k and J_k, and z is any solution") },
  hypotheses: standing,
  ...atActiveSteps,
});
