import { throughProfiles } from "../../src/certificates/error-bound.js";
import { defineFamily } from "../family.js";
import { plus, times } from "../parts/algebra.js";
import { bandInstance } from "../parts/bands.js";
import { drawn } from "../parts/draw.js";
import { drawDimension, orthogonalRows } from "../parts/matrices.js";
import { drawUnit } from "../parts/slater.js";

export default defineFamily({
  id: "single-point",
  description: "n + 1 half-spaces that meet in one point",
  supports: ({ gentle, minDimension, maxConstraints }) => !gentle && minDimension < 2 * maxConstraints,
  instances: (options) =>
    drawn((draw) => {
      const n = drawDimension(draw, options, 1, 2 * options.maxConstraints - 1);
      const unit = drawUnit(draw, options);
      const solution = draw.grid(n, 16, unit / 4);
      const rows = orthogonalRows(draw, n);
      const closing = times(
        -1,
        rows.reduce((sum, row) => plus(sum, 1, row)),
      );
      const bands = [...rows, closing].map((normal, i) => ({ side: i % 2 ? ("g" as const) : ("f" as const), normal }));
      return bandInstance(draw, solution, plus(solution, unit, draw.direction(n, 8)), bands);
    }),
  // In the rows' coordinates, w_i ≤ v and Σw ≥ −√n v is a simplex, whose farthest vertex is (v, …, v, −(√n + n − 1) v).
  errorBound: (problem) =>
    throughProfiles(problem, 1, Math.hypot(Math.sqrt(problem.n - 1), Math.sqrt(problem.n) + problem.n - 1)),
});
