import { CONSTRAINT_SETS } from "../../src/model/accepts.js";
import { defineFamily } from "../family.js";
import { drawn } from "../parts/draw.js";
import { drawOrder, drawScale } from "../parts/profiles.js";
import { drawSet } from "../parts/sets.js";
import { slaterInstance } from "../parts/slater.js";

export default defineFamily({
  id: "holder",
  description: "signed distances raised to one power β, from 0.1 up",
  weight: 2,
  supports: ({ accepts }) => accepts === "any",
  instances: (options) =>
    drawn((draw) => {
      const exponent = drawOrder(draw, options);
      const scale = drawScale(draw);
      return slaterInstance(draw, options, (anchor, count) =>
        draw.list(count, () => ({
          set: drawSet(draw, draw.pick(CONSTRAINT_SETS.any), anchor),
          // Close scales: the ratio of two comes into the step to the power 1/β.
          profile: { kind: "power", exponent, scale: scale * draw.pick([1, 1, 0.875]) },
        })),
      );
    }),
});
