import type { SetConstraint } from "../../src/model/instance.js";
import { drawnFamily } from "../parts/draw.js";
import { drawBentProfile, drawOrder } from "../parts/profiles.js";
import type { Anchor } from "../parts/sets.js";
import { drawSetFor, slaterInstance } from "../parts/slater.js";

export default drawnFamily({
  id: "maxima",
  description: "maxima of unlike pieces, of mixed Hölder orders, unified on a ball as in Remark 3.2",
  sketch(draw, options) {
    const exponent = drawOrder(draw, options);
    const piece = (anchor: Anchor): SetConstraint => {
      const set = drawSetFor(draw, "any", anchor);
      const kind = draw.int(0, 2);
      if (kind === 0) return { set };
      return { set, profile: kind === 1 ? { kind: "power", exponent } : drawBentProfile(draw, anchor.unit, 1) };
    };
    return slaterInstance(draw, options, (anchor, count) =>
      draw.list(Math.ceil(count / 2), () => ({ kind: "max", of: draw.list(draw.int(2, 3), () => piece(anchor)) })),
    );
  },
});
