import type { SetConstraint } from "../../src/model/instance.js";
import { drawnFamily } from "../parts/draw.js";
import { drawSet } from "../parts/sets.js";
import { slaterInstance } from "../parts/slater.js";

export default drawnFamily({
  id: "polyhedral",
  description: "half-spaces around a Slater point, some of them duplicate or redundant",
  weight: 2,
  supports: () => true,
  sketch: (draw, options) =>
    slaterInstance(draw, options, (anchor, count) => {
      const constraints: SetConstraint[] = [];
      while (constraints.length < count) {
        const earlier = constraints.length > 0 && draw.chance(1 / 8) ? draw.pick(constraints).set : undefined;
        const set =
          earlier?.kind === "halfspace"
            ? { ...earlier, normal: [...earlier.normal], offset: earlier.offset + draw.int(0, 1) * anchor.unit }
            : drawSet(draw, "halfspace", anchor);
        constraints.push({ set });
      }
      return constraints;
    }),
});
