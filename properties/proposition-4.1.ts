import type { Bracket } from "../src/certificates/convex-body.js";
import { defineClaim } from "../src/claim/claim.js";
import { preciseViolationRadius } from "../src/claim/precise-run.js";
import type { Comparison, Inequality } from "../src/claim/tally.js";
import type { ErrorBound } from "../src/model/instance.js";
import { showVector } from "../src/numeric/digits.js";
import { ONE, precise } from "../src/numeric/precise.js";
import { randomDirection, seededRandom } from "../src/numeric/random.js";
import { powerError } from "../src/numeric/rounding.js";
import { distance, moved, type Vector } from "../src/numeric/vector.js";
import { consistency, errorBound, knownSolution, startInX } from "./hypotheses.js";

export default defineClaim({
  id: "proposition-4.1",
  statement: "d_S(x)^q ≤ κ max(F⁺(x), G⁺(Ax)) on X, within the start's distance of the solution.",
  hypotheses: [knownSolution, consistency, errorBound, startInX],
  check(run, tally) {
    const { problem } = run;
    const { beta, L, reach, neighbourhood } = problem;
    const { q, kappa } = run.errorBound as ErrorBound;
    const inequality: Inequality<Comparison & { x: Vector }> = {
      text: "d_S(x) ≤ (κ max(F⁺, G⁺))^(1/q)",
      precisely: ({ left, x }) => {
        const violation = preciseViolationRadius(problem, x).pow(precise(beta)).times(precise(L));
        return [precise(left), violation.times(precise(kappa)).pow(ONE.div(precise(q)))];
      },
      explain: ({ x }) => ({ lines: [`at x = ${showVector(x)}, with q = ${q} and κ = ${kappa}`] }),
    };
    const allowed = (violation: number): number => (kappa * violation) ** (1 / q);
    const test = (x: Vector, { lower }: Bracket, error: number, step?: number): void => {
      const violation = problem.violation(x);
      const right = allowed(violation);
      // The exact violation, at a point exactly in X, is within the Hölder condition's reach of the computed one.
      const most = allowed(violation + L * (2 * error * Math.max(1, problem.normA)) ** beta) * (1 + powerError(q));
      tally.compare(inequality, {
        left: lower,
        right,
        slack: most - right + error,
        couldFail: lower > 16 * error,
        step,
        x,
      });
    };
    for (const k of run.probes()) {
      // A faulty solver may leave the set of which the bound speaks. The start is let through, for dropping `start-in-x`.
      const inside = k === 1 || problem.distanceToX(run.x(k)) <= run.error(k - 1);
      if (inside && distance(run.x(k), neighbourhood.center) <= reach)
        test(run.x(k), run.distance(k), run.pointError(k), k);
    }
    const random = seededRandom("proposition-4.1", run.case.seed);
    for (let draw = 0; draw < 2; draw++) {
      // Projecting onto X brings it no farther from the solution, which is in X.
      const x = moved(neighbourhood.center, reach * random(), randomDirection(random, problem.n));
      problem.X.project(x);
      test(x, run.solutions.bracket(x), run.pointError(1));
    }
  },
});
