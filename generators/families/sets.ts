import { CONSTRAINT_SETS } from "../../src/model/accepts.js";
import { defineFamily } from "../family.js";
import { drawn } from "../parts/draw.js";
import { drawSet } from "../parts/sets.js";
import { slaterInstance } from "../parts/slater.js";

export default defineFamily({
  id: "sets",
  description: "half-spaces, slabs, balls and boxes around a Slater point",
  weight: 3,
  supports: ({ accepts }) => accepts !== "linear",
  instances: (options) =>
    drawn((draw) =>
      slaterInstance(draw, options, (anchor, count) =>
        draw.list(count, () => ({ set: drawSet(draw, draw.pick(CONSTRAINT_SETS[options.accepts]), anchor) })),
      ),
    ),
});
