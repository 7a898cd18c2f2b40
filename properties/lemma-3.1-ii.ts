import { defineClaim } from "../src/claim/claim.js";
import type { Inequality } from "../src/claim/tally.js";
import { digitsToTellApart, showNumber } from "../src/numeric/digits.js";
import { preciseSquaredDistance } from "../src/numeric/precise.js";
import { distance, squaredDistanceDrop } from "../src/numeric/vector.js";
import { type AtWitness, dropSlack, preciseDrop, witnessesByStep } from "./forms/fejer-step.js";
import { standing } from "./hypotheses.js";

/**
 * Compared in the equivalent form ‖Δ‖² ≤ 2⟨Δ, x_k − z⟩, Δ = x_k − x_{k+1}. Its tightness is the share used of the
 * longest harmless step in that direction, where the ratio of the two distances would be near 1 for any short step.
 */
export default defineClaim({
  id: "lemma-3.1-ii",
  statement: "Fejér monotonicity: ‖x_{k+1} − z‖ ≤ ‖x_k − z‖ for every solution z.",
  hypotheses: standing,
  needs: "fejer",
  check(run, tally) {
    const inequality: Inequality<AtWitness> = {
      text: "‖x_k − x_{k+1}‖² ≤ 2⟨x_k − x_{k+1}, x_k − z⟩",
      precisely: (at) => {
        const square = preciseSquaredDistance(run.x(at.step), run.x(at.step + 1));
        return [square, square.plus(preciseDrop(run, at))];
      },
      explain: ({ step, witness }) => {
        const [before, after] = [distance(run.x(step), witness), distance(run.x(step + 1), witness)];
        const digits = digitsToTellApart(before, after);
        return { lines: [`the distance to z grew from ${showNumber(before, digits)} to ${showNumber(after, digits)}`] };
      },
    };
    // Where this is all that a solver promises, nearly every step gets the solution that would expose it.
    const witnessesAt = witnessesByStep(run, run.provenance.promises === "fejer" ? 256 : 8);
    for (let step = 1; step <= run.steps; step++) {
      const left = distance(run.x(step), run.x(step + 1)) ** 2;
      if (left === 0) continue;
      for (const witness of witnessesAt(step)) {
        const right = left + squaredDistanceDrop(run.x(step), run.x(step + 1), witness.point);
        const slack = dropSlack(run, step, witness);
        // The same step backwards would have been caught.
        tally.compare(inequality, { left, right, slack, couldFail: right > 2 * slack, step, witness: witness.point });
      }
    }
  },
});
