import { defineClaim } from "../src/claim/claim.js";
import type { Inequality } from "../src/claim/tally.js";
import { SIDES } from "../src/model/instance.js";
import { CASE_LEVEL, meanLowerBound } from "../src/numeric/confidence.js";
import { showNumber } from "../src/numeric/digits.js";
import type { AtStep } from "./forms/basic-inequality.js";
import { budgetedIterates, complexityText } from "./forms/complexity.js";
import { complexityBound, stochastic } from "./forms/regimes.js";
import { boundEfficiency, sampledSlack, sampledViolations } from "./forms/samples.js";

/** As Theorem 4.2, for every δ at once, with a lower confidence bound in place of each expectation. */
export default defineClaim({
  id: "theorem-4.9",
  statement: "max(E F⁺, E G⁺) ≤ δ at one of the first ⌊B⌋ + 1 iterates, B = W d_1² / (2c ε²).",
  hypotheses: stochastic.hypotheses,
  sampled: true,
  check(run, tally) {
    const { problem, constants } = run;
    if (run.replicas.length === 1 || !(constants.c > 0)) return;
    const runs = sampledViolations(run);
    const iterates = budgetedIterates(run);
    const level = CASE_LEVEL / (SIDES.length * iterates);
    const inequality: Inequality<AtStep & { delta: number }> = {
      text: `iterates before the first that is δ-feasible in expectation ≤ ${complexityText(stochastic, run)}`,
      statistical: true,
      explain: ({ delta }) => ({ lines: [`for any δ just under ${showNumber(delta)}, from ${runs.length} runs`] }),
    };
    const d = Math.sqrt(run.distance(1).upper ** 2 + sampledSlack(run, iterates));
    const error = Math.max(run.radiusError("f", 1), run.radiusError("g", 1));
    const bound = (delta: number): number =>
      complexityBound(stochastic, constants, d, Math.max(0, problem.radius(delta) - error));
    let delta = problem.violation(run.x(1));
    const couldFail = iterates > bound(boundEfficiency(runs.length, level) * delta);
    // δ only falls, so B only grows: once it is past the budget, no later iterate can go over it.
    for (let step = 1; step <= iterates && (step === 1 || bound(delta) < iterates); step++) {
      const expected = SIDES.map((side) =>
        meanLowerBound(
          runs.map((row) => row[side][step - 1]),
          level,
        ),
      );
      if (step > 1) delta = Math.min(delta, Math.max(...expected));
      tally.compare(inequality, { left: step, right: bound(delta), slack: 0, couldFail, step, delta });
    }
  },
});
