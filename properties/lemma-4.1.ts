import { defineClaim } from "../src/claim/claim.js";
import { checkBasicInequality } from "./forms/basic-inequality.js";
import { mostViolated } from "./forms/regimes.js";

export default defineClaim({
  id: "lemma-4.1",
  statement: "d_k² − d_{k+1}² ≥ 2cη α^(2/β) V(x_k).",
  hypotheses: mostViolated.hypotheses,
  check: (run, tally) => checkBasicInequality(mostViolated, run, tally),
});
