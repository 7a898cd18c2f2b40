import { lengthOf, plus } from "../../src/numeric/algebra.js";
import { nearestPowerOfTwo } from "../parts/algebra.js";
import { drawnFamily } from "../parts/draw.js";
import { drawExactPower, linearInstance } from "../parts/linear.js";
import { drawDimension, orthogonalRows } from "../parts/matrices.js";

/** Each step removes one of n violations of about ε, whereas Theorem 4.2 allows 2n steps at λ = ½. */
export default drawnFamily({
  id: "orthogonal",
  description: "n orthogonal half-spaces, violated almost equally: Theorem 4.2 uses half its bound",
  extremal: true,
  stepShares: [1 / 2],
  supports: ({ gentle, minDimension, maxConstraints }) => !gentle && minDimension <= maxConstraints,
  sketch(draw, options) {
    const n = drawDimension(draw, options, 1, options.maxConstraints);
    const solution = draw.grid(n, 16, 1 / 4);
    const rows = orthogonalRows(draw, n);
    const power = drawExactPower(draw, options);
    // The violations are slightly unequal, so that no tie lowers η.
    const stride = 1 / nearestPowerOfTwo(lengthOf(rows[0]));
    const start = rows.reduce((x, row, i) => plus(x, stride * (1 + i * 2 ** -16), row), solution);
    const constraints = rows.map((normal) => ({ side: "f" as const, normal, ...power }));
    return linearInstance(draw, solution, start, constraints);
  },
});
