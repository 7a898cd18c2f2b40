import type { SetConstraint } from "../../src/model/instance.js";
import { defineFamily } from "../family.js";
import { drawn } from "../parts/draw.js";
import { drawSet } from "../parts/sets.js";
import { slaterInstance } from "../parts/slater.js";

export default defineFamily({
  id: "polyhedral",
  description: "half-spaces around a Slater point, some of them duplicate or redundant",
  weight: 2,
  supports: () => true,
  instances: (options) =>
    drawn((draw) =>
      slaterInstance(draw, options, (anchor, count) => {
        const constraints: SetConstraint[] = [];
        while (constraints.length < count) {
          const earlier = constraints.length > 0 && draw.chance(1 / 8) ? draw.pick(constraints).set : undefined;
          if (earlier?.kind !== "halfspace") constraints.push({ set: drawSet(draw, "halfspace", anchor) });
          else
            constraints.push({
              set: { ...earlier, normal: [...earlier.normal], offset: earlier.offset + draw.int(0, 1) * anchor.unit },
            });
        }
        return constraints;
      }),
    ),
});
