import { defineClaim } from "../src/claim/claim.js";
import { checkComplexity } from "./forms/complexity.js";
import { intermittent } from "./forms/regimes.js";

export default defineClaim({
  id: "theorem-4.5",
  statement: "One of the first ⌊B⌋ + 1 iterates is δ-feasible, B = s (1 + 4s) 2^(2/β) d_1² / (4cη ε²).",
  hypotheses: intermittent.hypotheses,
  check: (run, tally) => checkComplexity(intermittent, run, tally),
});
