import { defineClaim } from "../src/claim/claim.js";
import { checkComplexity } from "./forms/complexity.js";
import { mostViolated } from "./forms/regimes.js";

export default defineClaim({
  id: "theorem-4.2",
  statement: "One of the first ⌊B⌋ + 1 iterates is δ-feasible, B = d_1² / (2cη α^(2/β) ε²).",
  hypotheses: mostViolated.hypotheses,
  check: (run, tally) => checkComplexity(mostViolated, run, tally),
});
