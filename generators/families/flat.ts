import { lengthOf, plus } from "../../src/numeric/algebra.js";
import { drawnFamily } from "../parts/draw.js";
import { type LinearConstraint, linearInstance } from "../parts/linear.js";
import { drawDimension } from "../parts/matrices.js";

/** With the knee at the start, the value is exactly a constant times d^q along the whole run. */
export default drawnFamily({
  id: "flat",
  description: "one half-space through a profile that is flat at zero: the envelope for q > β is pressed",
  extremal: true,
  weight: 2,
  stepShares: [1 / 8, 1 / 2, 1 / 2, 1 / 2],
  sketch(draw, options) {
    const n = drawDimension(draw, options);
    const solution = draw.grid(n, 16, 1 / 4);
    const normal = draw.direction(n);
    const profile = { kind: "flat", exponent: draw.pick([1.25, 1.5, 2]), knee: lengthOf(normal) } as const;
    const idle: LinearConstraint[] =
      options.maxConstraints > 1 && draw.chance(1 / 2) ? [{ side: "f", normal, profile, room: 64 * n }] : [];
    const twin: LinearConstraint[] = draw.chance(1 / 2) ? [{ side: "g", normal, profile }] : [];
    const start = plus(solution, 1, normal);
    return linearInstance(draw, solution, start, [...idle, { side: "f", normal, profile }, ...twin]);
  },
});
