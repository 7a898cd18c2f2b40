import { throughProfiles } from "../../src/certificates/error-bound.js";
import { plus } from "../../src/numeric/algebra.js";
import { unitVector } from "../parts/algebra.js";
import { drawnFamily } from "../parts/draw.js";
import { linearInstance } from "../parts/linear.js";
import { drawDimension } from "../parts/matrices.js";

const RADIUS = 2;

export default drawnFamily({
  id: "tangent",
  description: "a ball touching a half-space: q = 2β, and the sublinear exponent −½ is attained",
  extremal: true,
  supports: ({ accepts, gentle, maxDimension }) => accepts !== "linear" && !gentle && maxDimension >= 2,
  sketch(draw, options) {
    const n = drawDimension(draw, options, 2);
    const solution = draw.grid(n, 16, 1 / 4);
    const up = unitVector(n, draw.int(0, n - 1), draw.pick([-1, 1]));
    // The start is off the axis of symmetry, along which the rate would be linear.
    const aside = draw.direction(n - 1).toSpliced(up.findIndex(Boolean), 0, draw.int(-1, 1));
    const instance = linearInstance(draw, solution, plus(solution, 1 / 4, aside), [{ side: "g", normal: up }]);
    return { ...instance, f: [{ set: { kind: "ball", center: plus(solution, RADIUS, up), radius: RADIUS } }] };
  },
  // With w = x − z and height h: h ≤ v and ‖w‖² − 2Rh + R² ≤ (R + v)², so ‖w‖² ≤ (4R + v) v, where v ≤ reach.
  errorBound: (problem) => throughProfiles(problem, 2, 4 * RADIUS + problem.reach),
});
