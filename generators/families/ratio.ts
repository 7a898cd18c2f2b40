import type { RatioConstraint } from "../../src/model/instance.js";
import { inner, times } from "../../src/numeric/algebra.js";
import { drawnFamily } from "../parts/draw.js";
import { slaterInstance } from "../parts/slater.js";

export default drawnFamily({
  id: "ratio",
  description: "floors on linear-fractional functions, whose sublevel sets turn",
  sketch: (draw, options) =>
    slaterInstance(draw, options, ({ point, unit, depths }, count) =>
      draw.list(Math.ceil(count / 2), (): RatioConstraint => {
        const upper = draw.direction(point.length);
        const lower = times(1 / 4, draw.direction(point.length, 2));
        const floor = draw.pick([1, 2, 4]);
        // At the solution the denominator is `below`, twice its minimum, and the ratio is above the floor.
        const below = unit * draw.pick([8, 32]);
        const above = floor * below + 4 * unit * draw.pick(depths);
        return {
          kind: "ratio",
          numerator: { slope: upper, intercept: above - inner(upper, point) },
          denominator: { slope: lower, intercept: below - inner(lower, point) },
          minDenominator: below / 2,
          floor,
        };
      }),
    ),
});
