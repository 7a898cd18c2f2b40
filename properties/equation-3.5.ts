import { defineClaim } from "../src/claim/claim.js";
import type { Inequality } from "../src/claim/tally.js";
import { preciseSquaredDistance, ZERO } from "../src/numeric/precise.js";
import { distance } from "../src/numeric/vector.js";
import type { AtStep } from "./forms/basic-inequality.js";

export default defineClaim({
  id: "equation-3.5",
  statement: "A feasible iterate never moves.",
  hypotheses: [],
  // Fejér monotonicity with z = x_k says the same.
  needs: "fejer",
  check(run, tally) {
    const inequality: Inequality<AtStep> = {
      text: "‖x_{k+1} − x_k‖ ≤ 0, for feasible x_k",
      precisely: ({ step }) => [preciseSquaredDistance(run.x(step), run.x(step + 1)).sqrt(), ZERO],
    };
    for (let step = 1; step <= run.steps; step++) {
      const x = run.x(step);
      if (run.values("f", step).some((value) => value > 0) || run.values("g", step).some((value) => value > 0))
        continue;
      if (run.problem.distanceToX(x) > run.pointError(step)) continue;
      tally.compare(inequality, {
        left: distance(x, run.x(step + 1)),
        right: 0,
        slack: run.error(step) + run.pointError(step),
        step,
      });
    }
  },
});
