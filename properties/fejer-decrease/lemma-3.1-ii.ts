import { digitsToTellApart, showNumber } from "../../src/numeric/digits.js";
import { distance } from "../../src/numeric/vector.js";
import { stated } from "../forms/stated.js";
import { stepsTaken } from "../forms/step-terms.js";
import { standing } from "../hypotheses.js";

/**
 * This is ‖x_{k+1} − z‖ ≤ ‖x_k − z‖, rearranged so that the tightness is the step's length over the longest allowed in
 * its direction. The ratio of the two distances would be near 1 for any short step.
 */
export default stated({
  id: "lemma-3.1-ii",
  title: "No step moves away from a solution",
  topic: "fejer-decrease",
  gist: "Fejér monotonicity, or that no step moves away from any solution z",
  formula: "norm(x(k) - x(k+1))^2 <= 2*dot(x(k) - x(k+1), x(k) - z)",
  hypotheses: standing,
  indices: stepsTaken,
  withoutIndices: "never-moved",
  decides: "any",
  needs: "fejer",
  explain: (run, { k, z }) => {
    const [before, after] = [k, k + 1].map((i) => distance(run.x(i), z?.point ?? run.x(i)));
    const digits = digitsToTellApart(before, after);
    return { lines: [`the distance to z grew from ${showNumber(before, digits)} to ${showNumber(after, digits)}`] };
  },
});
