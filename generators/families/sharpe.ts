import { image, inner, times } from "../../src/numeric/algebra.js";
import { roundToDigits } from "../../src/numeric/digits.js";
import { range } from "../../src/numeric/vector.js";
import { unitVector } from "../parts/algebra.js";
import { drawnFamily } from "../parts/draw.js";
import { drawDimension } from "../parts/matrices.js";
import { drawSet } from "../parts/sets.js";

export default drawnFamily({
  id: "sharpe",
  description: "a floor on a portfolio's Sharpe ratio, with limits on its exposures to factors",
  supports: ({ accepts, gentle, maxDimension }) => accepts === "any" && !gentle && maxDimension >= 2,
  sketch(draw, options) {
    const n = drawDimension(draw, options, 2);
    const shares = draw.list(n, () => draw.int(1, 8));
    const sum = shares.reduce((a, b) => a + b);
    const whole = 2 ** Math.ceil(Math.log2(sum));
    // The first asset takes the remainder, so that the weights sum to exactly 1.
    const solution = times(1 / whole, shares.with(0, shares[0] + whole - sum));
    const loadings = draw.list(n, () => draw.grid(2, 3, 1 / 4));
    // A factor model with specific risk, which is positive definite.
    const covariance = loadings.map((a, i) => loadings.map((b, j) => inner(a, b) + (i === j ? draw.int(1, 4) / 4 : 0)));
    // With the mean Σz, the solution z would be the best portfolio. The random factors move z off the optimum.
    const pull = image(covariance, solution);
    const mean = pull.map((entry) => entry * draw.pick([0.875, 1, 1, 1.125]));
    const risk = Math.sqrt(inner(pull, solution));
    const ratio = inner(mean, solution) / risk;
    const best = ratio > 0 ? { mean, ratio } : { mean: pull, ratio: risk };
    const A = range(drawDimension(draw, options, 1, 2)).map(() => draw.grid(n, 4, 1 / 8));
    const limits = drawSet(draw, "box", { point: image(A, solution), unit: 1 / 16, depths: [0.5, 1, 4] });
    const floor = roundToDigits(best.ratio * draw.pick([0.5, 0.8, 0.95]), 3);
    return {
      A,
      X: { kind: "simplex" },
      f: [{ kind: "sharpe", mean: best.mean, covariance, floor }],
      g: [{ set: limits }],
      start: unitVector(n, draw.int(0, n - 1)),
      solution,
    };
  },
});
