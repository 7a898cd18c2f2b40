import { defineClaim } from "../src/claim/claim.js";
import { checkConvergence } from "./forms/convergence.js";
import { mostViolated } from "./forms/regimes.js";

export default defineClaim({
  id: "theorem-4.1",
  statement: "Under the α-most-violated control the iterates converge to a solution.",
  hypotheses: mostViolated.hypotheses,
  check: (run, tally) => checkConvergence(mostViolated, run, tally),
});
