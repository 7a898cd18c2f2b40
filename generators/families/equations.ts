import { CONSTRAINT_SETS } from "../../src/model/accepts.js";
import { plus } from "../../src/numeric/algebra.js";
import { drawnFamily } from "../parts/draw.js";
import { drawExactPower, type LinearConstraint, linearInstance } from "../parts/linear.js";
import { drawDimension } from "../parts/matrices.js";
import { drawUnit } from "../parts/slater.js";

export default drawnFamily({
  id: "equations",
  description: "hyperplanes and half-spaces through one point, with independent normals and no Slater point",
  // Its half-spaces become hyperplanes in the classes of equations.
  supports: ({ accepts, gentle }, wanted = accepts) =>
    !gentle && (wanted === "any" || CONSTRAINT_SETS[wanted].includes("hyperplane")),
  sketch(draw, options) {
    const n = drawDimension(draw, options);
    const unit = drawUnit(draw, options);
    const solution = draw.grid(n, 16, unit / 4);
    const power = drawExactPower(draw, options);
    const constraints = draw.list(draw.int(1, Math.min(n, options.maxConstraints)), (i): LinearConstraint => {
      // The normals form a triangular matrix with a non-zero diagonal, so they are independent.
      const normal = draw.grid(n, 2).map((entry, j) => (j < i ? 0 : j === i ? draw.pick([-3, -2, 2, 3]) : entry));
      const side = draw.pick(["f", "g"] as const);
      return { side, normal, kind: i === 0 ? "hyperplane" : draw.pick(["hyperplane", "halfspace"]), ...power };
    });
    return linearInstance(draw, solution, plus(solution, unit, draw.direction(n, 8)), constraints);
  },
});
