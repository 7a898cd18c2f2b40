import { oneTo, type Run } from "../../src/claim/run.js";
import { SIDES } from "../../src/model/instance.js";
import { fromSolution } from "../forms/follow-ups.js";
import { stated } from "../forms/stated.js";

function isFeasible(run: Run, k: number): boolean {
  return (
    SIDES.every((side) => run.values(side, k).every((value) => value <= 0)) &&
    run.problem.distanceToX(run.x(k)) <= run.pointError(k)
  );
}

export default stated({
  id: "equation-3.5",
  title: "A feasible iterate never moves",
  topic: "fejer-decrease",
  gist: "A feasible iterate never moves",
  formula: "norm(x(k+1) - x(k)) <= 0",
  hypotheses: [],
  // Fejér monotonicity with z = x_k says the same.
  needs: "fejer",
  decides: "any",
  indices: (run) => oneTo(run.steps).filter((k) => isFeasible(run, k)),
  withoutIndices: "never-feasible",
  followUp: fromSolution,
});
