import { defineClaim } from "../src/claim/claim.js";
import { checkBasicInequality } from "./forms/basic-inequality.js";
import { intermittent } from "./forms/regimes.js";

export default defineClaim({
  id: "lemma-4.2",
  statement: "d_k² − d_{k+s}² ≥ 4cη 2^(−2/β) V(x_k) / (1 + 4s), for every k.",
  hypotheses: intermittent.hypotheses,
  check: (run, tally) => checkBasicInequality(intermittent, run, tally),
});
