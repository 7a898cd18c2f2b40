import { defineFamily } from "../family.js";
import { plus } from "../parts/algebra.js";
import { type Band, bandInstance, drawExactPower } from "../parts/bands.js";
import { drawn } from "../parts/draw.js";
import { drawDimension } from "../parts/matrices.js";
import { drawUnit } from "../parts/slater.js";

export default defineFamily({
  id: "equations",
  description: "hyperplanes and half-spaces through one point, with independent normals and no Slater point",
  instances: (options) =>
    drawn((draw) => {
      const n = drawDimension(draw, options);
      const unit = drawUnit(draw, options);
      const solution = draw.grid(n, 16, unit / 4);
      const power = drawExactPower(draw, options);
      const bands = draw.list(draw.int(1, Math.min(n, options.maxConstraints)), (i): Band => {
        // Triangular, with a non-zero diagonal, so independent.
        const normal = draw.grid(n, 2).map((entry, j) => (j < i ? 0 : j === i ? draw.pick([-3, -2, 2, 3]) : entry));
        return {
          side: draw.pick(["f", "g"]),
          normal,
          kind: i === 0 ? "hyperplane" : draw.pick(["hyperplane", "halfspace"]),
          ...power,
        };
      });
      return bandInstance(draw, solution, plus(solution, unit, draw.direction(n, 8)), bands);
    }),
});
