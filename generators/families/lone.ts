import { inner, plus } from "../../src/numeric/algebra.js";
import { drawnFamily } from "../parts/draw.js";
import { type LinearConstraint, linearInstance } from "../parts/linear.js";
import { drawDimension } from "../parts/matrices.js";

/** A step lowers d² by the share λ(2 − λ) and Theorem 4.3 promises 2λ(1 − λ). Their ratio tends to 1 as λ falls. */
export default drawnFamily({
  id: "lone",
  description: "only the last half-space is ever violated: Theorem 4.3(i) is tight for small steps",
  extremal: true,
  weight: 2,
  stepShares: [1 / 128, 1 / 2, 1 / 2, 1 / 2],
  supports: ({ gentle }) => !gentle,
  sketch(draw, options) {
    const n = drawDimension(draw, options);
    const solution = draw.grid(n, 16, 1 / 4);
    const normal = draw.direction(n);
    const side = draw.pick(["f", "f", "g"] as const);
    // The other half-spaces are parallel to the last and contain the start, which keeps κ exact.
    const idle = draw.list(
      Math.min(draw.pick([0, 0, 1, 2, 3]), options.maxConstraints - 1),
      (i): LinearConstraint => ({ side, normal, room: (2 + i) * inner(normal, normal) }),
    );
    return linearInstance(draw, solution, plus(solution, 1, normal), [...idle, { side, normal }]);
  },
});
