import { isInX } from "../../src/certificates/membership.js";
import { titled } from "../../src/claim/claim.js";
import { Run } from "../../src/claim/run.js";
import { SIDES } from "../../src/model/instance.js";
import { showNumber, showVector } from "../../src/numeric/digits.js";
import { range } from "../../src/numeric/vector.js";
import { showsEveryStep } from "./stall.js";

const RULE = 'a solver that rests well within the tolerance should say "feasible"';
/** A solver may test for feasibility only every so many steps, so a shorter rest shows nothing. */
const FEWEST_STEPS = 32;
/** A point is well within the tolerance if its violation, with all rounding added, is at most this share of it. */
const WELL_WITHIN = 1 / 100;

function isWellWithin(run: Run, k: number): boolean {
  const { problem } = run;
  const allowed = problem.radius(WELL_WITHIN * run.case.tolerance);
  const isClear = SIDES.every(
    (side) => problem[side].count === 0 || run.largestRadius(side, k) + 2 * run.radiusError(side, k) <= allowed,
  );
  return isClear && isInX(problem, run.x(k));
}

function endsWellWithin(run: Run): boolean {
  return run.trace.status === "budget" && run.case.iterations >= FEWEST_STEPS && isWellWithin(run, run.steps + 1);
}

/** Whether the second half of the budget was spent well within the tolerance, as far as the run shows. */
function hasRested(run: Run): boolean {
  if (!endsWellWithin(run)) return false;
  if (showsEveryStep(run)) return range(run.steps >> 1).every((back) => isWellWithin(run, run.steps - back));
  const onHalf = run.replicas[1] && new Run(run.case, run.problem, [run.replicas[1]], run.provenance);
  return onHalf !== undefined && endsWellWithin(onHalf);
}

export default titled({
  id: "solver-says-feasible",
  title: 'The solver says "feasible" once it is',
  topic: "solver-conduct",
  about: "status",
  statement: 'The solver does not say "budget" after spending half its steps within a hundredth of the tolerance.',
  hypotheses: [],
  needs: "feasible",
  /** A solver that sends its last point only is run again on half the budget, to see whether it had arrived by then. */
  *moreRuns(first) {
    if (!endsWellWithin(first) || showsEveryStep(first)) return undefined;
    const { runs, ...once } = first.case;
    const onHalf = yield [{ ...once, iterations: once.iterations >> 1 }, first.problem];
    return { run: new Run(once, first.problem, [first.trace, onHalf], first.provenance) };
  },
  check(run, tally) {
    if (run.trace.status === "feasible") return tally.require(RULE, undefined);
    if (!hasRested(run)) return tally.excuse("never-said-feasible");
    const x = run.x(run.steps + 1);
    const where = `the violation is ${showNumber(run.problem.violation(x))} and the tolerance is ${showNumber(run.case.tolerance)}`;
    tally.require(RULE, `it said "budget" after resting at x = ${showVector(x)}, where ${where}`);
  },
});
