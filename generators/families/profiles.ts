import { drawnFamily } from "../parts/draw.js";
import { drawBentProfile, drawScale } from "../parts/profiles.js";
import { drawSetFor, slaterInstance } from "../parts/slater.js";

export default drawnFamily({
  id: "profiles",
  description: "signed distances through profiles that saturate, have a plateau or are flat at zero",
  sketch(draw, options) {
    const scale = drawScale(draw);
    return slaterInstance(draw, options, (anchor, count) =>
      draw.list(count, () => ({
        set: drawSetFor(draw, "any", anchor),
        profile: drawBentProfile(draw, anchor.unit, scale),
      })),
    );
  },
});
