import { CONSTRAINT_SETS } from "../../src/model/accepts.js";
import type { SetConstraint } from "../../src/model/instance.js";
import { defineFamily } from "../family.js";
import { drawn } from "../parts/draw.js";
import { drawBentProfile, drawOrder } from "../parts/profiles.js";
import { type Anchor, drawSet } from "../parts/sets.js";
import { slaterInstance } from "../parts/slater.js";

export default defineFamily({
  id: "maxima",
  description: "maxima of unlike pieces, of mixed Hölder orders, unified on a ball as in Remark 3.2",
  instances: (options) =>
    drawn((draw) => {
      const exponent = drawOrder(draw, options);
      const piece = (anchor: Anchor): SetConstraint => {
        const set = drawSet(draw, draw.pick(CONSTRAINT_SETS.any), anchor);
        const kind = draw.int(0, 2);
        if (kind === 0) return { set };
        return { set, profile: kind === 1 ? { kind: "power", exponent } : drawBentProfile(draw, anchor.unit, 1) };
      };
      return slaterInstance(draw, options, (anchor, count) =>
        draw.list(Math.ceil(count / 2), () => ({ kind: "max", of: draw.list(draw.int(2, 3), () => piece(anchor)) })),
      );
    }),
});
