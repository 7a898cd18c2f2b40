import type { CobbDouglasConstraint } from "../../src/model/instance.js";
import { image, inner } from "../../src/numeric/algebra.js";
import { roundToDigits } from "../../src/numeric/digits.js";
import { range } from "../../src/numeric/vector.js";
import { drawnFamily } from "../parts/draw.js";
import { drawDimension } from "../parts/matrices.js";

/** Cobb and Douglas's exponents of 1928, then pairs with constant, falling and rising returns to scale. */
const EXPONENTS = [
  [0.75, 0.25],
  [0.5, 0.5],
  [0.5, 0.25],
  [0.75, 0.75],
];

export default drawnFamily({
  id: "cobb-douglas",
  description: "floors on Cobb–Douglas outputs of a linear map of resources, under a budget",
  supports: ({ accepts, gentle, maxDimension, beta = 0 }) =>
    accepts === "any" && !gentle && maxDimension >= 2 && beta <= 0.25,
  sketch(draw, options) {
    const n = drawDimension(draw, options);
    const m = drawDimension(draw, options, 2);
    const solution = draw.list(n, () => draw.int(2, 16) / 4);
    // Every input gets some resource, so all are positive at the solution.
    const A = range(m).map((i) => range(n).map((j) => draw.int(j === i % n ? 1 : 0, 4) / 8));
    const near = draw.chance(1 / 3);
    const inputs = image(A, solution);
    const g = draw.list(draw.int(1, Math.min(3, options.maxConstraints)), (): CobbDouglasConstraint => {
      const [first, second] = draw.shuffle(range(m));
      const [a, b] = draw.pick(EXPONENTS);
      const output = inputs[first] ** a * inputs[second] ** b;
      const exponents = range(m).map((i) => (i === first ? a : i === second ? b : 0));
      const floor = roundToDigits(output * (near ? 0.99 : draw.pick([0.5, 0.8, 0.95])), 3);
      return { kind: "cobb-douglas", exponents, floor };
    });
    const prices = draw.list(n, () => draw.int(1, 4));
    // Around a far start the region includes the axes, where the function is only Hölder. A near start allows β = 1.
    const factors = near ? [0.9375, 0.96875] : [0, 0.25, 0.5, 2];
    const start = solution.map((entry) => entry * draw.pick(factors));
    return {
      A,
      X: { kind: "box", lower: solution.map(() => 0), upper: solution.map(() => null) },
      f: [{ set: { kind: "halfspace", normal: prices, offset: inner(prices, solution) + draw.pick([0.25, 1, 4]) } }],
      g,
      start,
      solution,
    };
  },
});
