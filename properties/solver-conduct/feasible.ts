import { isInX } from "../../src/certificates/membership.js";
import { titled } from "../../src/claim/claim.js";
import { preciseLargestRadius, preciseRadius } from "../../src/claim/precise-run.js";
import { SIDES } from "../../src/model/instance.js";
import { showNumber, showVector } from "../../src/numeric/digits.js";
import { precise, preciseVector, ZERO } from "../../src/numeric/precise.js";
import { TWO_DIGITS } from "../../src/numeric/rounding.js";
import { argmax, norm } from "../../src/numeric/vector.js";

export default titled({
  id: "solver-feasible",
  title: 'The solver is right when it says "feasible"',
  topic: "solver-conduct",
  statement: 'When the solver says "feasible", its last point is in X and violates nothing by more than the tolerance.',
  hypotheses: [],
  needs: "feasible",
  check(run, tally) {
    if (run.trace.status !== "feasible") return tally.excuse("never-said-feasible");
    const { problem } = run;
    const { tolerance } = run.case;
    const last = run.steps + 1;
    const x = run.x(last);
    const said = `it said "feasible" at x = ${showVector(x)}`;
    // From a feasible start, always saying "feasible" would pass. A saved trace may hold only its last point.
    const couldFail =
      run.trace.storageErrors !== undefined ||
      problem.violation(problem.start) > tolerance ||
      problem.distanceToX(problem.start) > run.pointError(1);
    const step = run.steps || undefined;
    // A point saved with a digit or two is within rounding of much that is not feasible, so it must pass as written.
    const isCoarse = (run.trace.storageErrors?.[last - 1] ?? 0) > TWO_DIGITS * norm(x);
    if (isCoarse && (problem.violation(x) > tolerance || !isInX(problem, x))) tally.withhold("few-digits");
    if (!couldFail) tally.excuse("feasible-start");
    tally.compare(
      {
        text: "the distance from x to X ≤ 0",
        precisely: () => [problem.X.preciseSignedDistance(preciseVector(x)), ZERO],
        explain: () => ({ cause: "X", lines: [`${said}, which is outside X`] }),
      },
      { left: problem.distanceToX(x), right: 0, slack: 2 * run.pointError(last), couldFail: false, step },
    );
    for (const side of SIDES) {
      const values = run.values(side, last);
      const worst = argmax(values);
      // In units of distance, where rounding is uniform: at β = 0.1 a point 1e-16 off has a value of 0.025.
      tally.compare(
        {
          text: `the largest ${side}, as a radius ≤ the tolerance, as a radius`,
          precisely: () => [preciseLargestRadius(problem, side, x), preciseRadius(problem, precise(tolerance))],
          explain: () => ({
            cause: side,
            lines: [
              `${said}, where ${side}[${worst}] = ${showNumber(values[worst])} and the tolerance is ${showNumber(tolerance)}`,
            ],
          }),
        },
        {
          left: run.largestRadius(side, last),
          right: problem.radius(tolerance),
          slack: 2 * run.radiusError(side, last),
          couldFail,
          step,
        },
      );
    }
  },
});
