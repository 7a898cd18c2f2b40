import { defineClaim } from "../src/claim/claim.js";
import { checkConvergence } from "./forms/convergence.js";
import { intermittent } from "./forms/regimes.js";

export default defineClaim({
  id: "theorem-4.4",
  statement: "Under an s-intermittent control the iterates converge to a solution.",
  hypotheses: intermittent.hypotheses,
  check: (run, tally) => checkConvergence(intermittent, run, tally),
});
