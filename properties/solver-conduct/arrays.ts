import { titled } from "../../src/claim/claim.js";

export default titled({
  id: "solver-keeps-arrays",
  title: "The solver does not overwrite a helper's arrays",
  topic: "solver-conduct",
  about: "status",
  statement: "The solver leaves the arrays that a client's helper returned as it found them, as a caller would expect.",
  hypotheses: [],
  needs: "feasible",
  check({ trace: { overwrote = [] } }, tally) {
    const objection = overwrote.length > 0 ? `it overwrote ${overwrote.join(" and ")}` : undefined;
    tally.require("a solver should not overwrite the arrays that it is given", objection);
  },
});
