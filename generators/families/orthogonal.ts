import { defineFamily } from "../family.js";
import { lengthOf, nearestPowerOfTwo, plus } from "../parts/algebra.js";
import { bandInstance, drawExactPower } from "../parts/bands.js";
import { drawn } from "../parts/draw.js";
import { drawDimension, orthogonalRows } from "../parts/matrices.js";

/** Each step mends one of n violations of about ε, and Theorem 4.2 allows 2n at λ = ½. */
export default defineFamily({
  id: "orthogonal",
  description: "n orthogonal half-spaces, violated almost equally: Theorem 4.2 uses half its bound",
  extremal: true,
  stepShares: [1 / 2],
  supports: ({ gentle, minDimension, maxConstraints }) => !gentle && minDimension <= maxConstraints,
  instances: (options) =>
    drawn((draw) => {
      const n = drawDimension(draw, options, 1, options.maxConstraints);
      const solution = draw.grid(n, 16, 1 / 4);
      const rows = orthogonalRows(draw, n);
      const power = drawExactPower(draw, options);
      // Slightly unequal, so that no tie lowers η.
      const stride = 1 / nearestPowerOfTwo(lengthOf(rows[0]));
      const start = rows.reduce((x, row, i) => plus(x, stride * (1 + i * 2 ** -16), row), solution);
      return bandInstance(
        draw,
        solution,
        start,
        rows.map((normal) => ({ side: "f", normal, ...power })),
      );
    }),
});
