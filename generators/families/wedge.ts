import { plus, times } from "../../src/numeric/algebra.js";
import { drawnFamily } from "../parts/draw.js";
import { linearInstance } from "../parts/linear.js";
import { drawDimension, orthogonalRows } from "../parts/matrices.js";

export default drawnFamily({
  id: "wedge",
  description: "two nearly opposite half-spaces, at an angle down to 2^−11",
  supports: ({ gentle, maxDimension }) => !gentle && maxDimension >= 2,
  sketch(draw, options) {
    const n = drawDimension(draw, options, 2);
    const [across, outward] = draw.shuffle(orthogonalRows(draw, n));
    const slope = 2 ** -draw.int(2, 12);
    const apex = draw.grid(n, 16, 1 / 4);
    // The start is behind the apex, where both constraints are barely violated and the solutions are far.
    const start = plus(plus(apex, draw.pick([0.25, 1]), outward), draw.pick([0, slope, 0.25]), across);
    const side = options.maxConstraints > 1 ? draw.pick(["f", "g"] as const) : "g";
    return linearInstance(draw, apex, start, [
      { side: "f", normal: plus(across, slope, outward) },
      { side, normal: plus(times(-1, across), slope, outward) },
    ]);
  },
});
