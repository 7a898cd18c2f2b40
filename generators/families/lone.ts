import { defineFamily } from "../family.js";
import { inner, plus } from "../parts/algebra.js";
import { type Band, bandInstance } from "../parts/bands.js";
import { drawn } from "../parts/draw.js";
import { drawDimension } from "../parts/matrices.js";

/** A step takes λ(2 − λ) of d² and Theorem 4.3 promises 2λ(1 − λ), so the share used tends to 1 as λ falls. */
export default defineFamily({
  id: "lone",
  description: "only the last half-space is ever violated: Theorem 4.3(i) is tight for small steps",
  extremal: true,
  weight: 2,
  stepShares: [1 / 128, 1 / 2, 1 / 2, 1 / 2],
  supports: ({ gentle }) => !gentle,
  instances: (options) =>
    drawn((draw) => {
      const n = drawDimension(draw, options);
      const solution = draw.grid(n, 16, 1 / 4);
      const normal = draw.direction(n);
      const side = draw.pick(["f", "f", "g"] as const);
      // The others are parallel and beyond the start, which keeps κ exact.
      const idle = draw.list(
        Math.min(draw.pick([0, 0, 1, 2, 3]), options.maxConstraints - 1),
        (i): Band => ({ side, normal, room: (2 + i) * inner(normal, normal) }),
      );
      return bandInstance(draw, solution, plus(solution, 1, normal), [...idle, { side, normal }]);
    }),
});
