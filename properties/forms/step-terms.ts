import { preciseRadius, preciseValues } from "../../src/claim/precise-run.js";
import { chosen } from "../../src/claim/reference-step.js";
import type { Run } from "../../src/claim/run.js";
import { point } from "../../src/formula/fifty-digits.js";
import { radiusDrift, squareOf, type Term } from "../../src/formula/terms.js";
import { SIDES } from "../../src/model/instance.js";
import { precise, preciseSum } from "../../src/numeric/precise.js";
import { relativeError } from "../../src/numeric/rounding.js";

/** Σ r² over I_k and J_k, each term times its weight if `weighted`. */
export function chosenSquares(weighted: boolean, meaning: string): Term {
  return {
    type: "number",
    sequence: true,
    meaning,
    enclose: (run: Run, k, drift) => {
      if (k > run.steps) return undefined;
      const { problem } = run;
      let [sum, doubt, count] = [0, 0, 0];
      for (const side of SIDES) {
        const { indices, weights } = chosen(run.choice(k), side);
        if (indices.length === 0) continue;
        const [y, error] = [problem.argument(side, run.x(k)), radiusDrift(run, side, drift)];
        for (let i = 0; i < indices.length; i++) {
          const weight = weighted ? weights[i] : 1;
          sum += weight * problem.radius(problem[side].functions[indices[i]].value(y)) ** 2;
          doubt += weight * error * error;
        }
        count += indices.length;
      }
      // Its root is a norm of the radii, so their errors add to it as a norm.
      const root = Math.sqrt(sum);
      return squareOf(root, Math.sqrt(doubt) + relativeError(count + 1, run.provenance.unit) * root);
    },
    precisely: (run, k) => {
      const terms = SIDES.flatMap((side) => {
        const values = preciseValues(run.problem, side, run.x(k));
        const { indices, weights } = chosen(run.choice(k), side);
        return indices.map((index, i) =>
          preciseRadius(run.problem, values[index])
            .pow(2)
            .times(precise(weighted ? weights[i] : 1)),
        );
      });
      return point(preciseSum(terms));
    },
  };
}
