import { defineClaim } from "../src/claim/claim.js";
import { preciseC } from "../src/claim/precise-run.js";
import { precise } from "../src/numeric/precise.js";
import { checkDrop, preciseSquaredRadii, squaredRadii } from "./forms/fejer-step.js";
import { standing } from "./hypotheses.js";

export default defineClaim({
  id: "lemma-3.1-i",
  statement: "‖x_k − z‖² − ‖x_{k+1} − z‖² ≥ 2cη Σ r² over I_k and J_k, for every solution z.",
  hypotheses: standing,
  check(run, tally) {
    const { c, eta } = run.constants;
    const sum = squaredRadii(run, false);
    checkDrop(run, tally, {
      text: "2cη Σ r²",
      at: (k) => 2 * c * eta * sum(k),
      precisely: (k) =>
        preciseC(run)
          .times(2)
          .times(precise(eta))
          .times(preciseSquaredRadii(run, k, false)),
    });
  },
});
