import { plus } from "../../src/numeric/algebra.js";
import { drawnFamily } from "../parts/draw.js";
import { drawExactPower, linearInstance } from "../parts/linear.js";
import { drawDimension } from "../parts/matrices.js";

/** Both sides pull the same way by the same length, so every estimate in the proof of Lemma 3.1 is an equality. */
export default drawnFamily({
  id: "twin",
  description: "one f and one g that are the same half-space, with ‖A‖ = 1: Lemmas 3.1, 4.1 and 4.3 are tight",
  extremal: true,
  supports: ({ gentle }) => !gentle,
  sketch(draw, options) {
    const n = drawDimension(draw, options);
    const solution = draw.grid(n, 16, 1 / 4);
    const constraint = { normal: draw.direction(n), ...drawExactPower(draw, options) };
    const start = plus(solution, draw.pick([0.25, 1, 8]), constraint.normal);
    return linearInstance(draw, solution, start, [
      { side: "f", ...constraint },
      { side: "g", ...constraint },
    ]);
  },
});
