import { throughProfiles } from "../../src/certificates/error-bound.js";
import { plus, times } from "../../src/numeric/algebra.js";
import { drawnFamily } from "../parts/draw.js";
import { linearInstance } from "../parts/linear.js";
import { drawDimension, orthogonalRows } from "../parts/matrices.js";
import { drawUnit } from "../parts/slater.js";

export default drawnFamily({
  id: "single-point",
  description: "n + 1 half-spaces that meet in one point",
  supports: ({ gentle, minDimension, maxConstraints }) => !gentle && minDimension < 2 * maxConstraints,
  sketch(draw, options) {
    const n = drawDimension(draw, options, 1, 2 * options.maxConstraints - 1);
    const unit = drawUnit(draw, options);
    const solution = draw.grid(n, 16, unit / 4);
    const rows = orthogonalRows(draw, n);
    const closing = rows.reduce((sum, row) => plus(sum, -1, row), times(0, rows[0]));
    const constraints = [...rows, closing].map((normal, i) => ({
      side: i % 2 ? ("g" as const) : ("f" as const),
      normal,
    }));
    return linearInstance(draw, solution, plus(solution, unit, draw.direction(n, 8)), constraints);
  },
  // In the rows' coordinates, w_i ≤ v and Σw ≥ −√n v is a simplex, whose farthest vertex is (v, …, v, −(√n + n − 1) v).
  errorBound: (problem) =>
    throughProfiles(problem, 1, Math.hypot(Math.sqrt(problem.n - 1), Math.sqrt(problem.n) + problem.n - 1)),
});
