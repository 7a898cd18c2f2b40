import { CONSTRAINT_SETS } from "../../src/model/accepts.js";
import { defineFamily } from "../family.js";
import { drawn } from "../parts/draw.js";
import { drawBentProfile, drawScale } from "../parts/profiles.js";
import { drawSet } from "../parts/sets.js";
import { slaterInstance } from "../parts/slater.js";

export default defineFamily({
  id: "profiles",
  description: "signed distances through profiles that saturate, have a plateau or are flat at zero",
  instances: (options) =>
    drawn((draw) => {
      const scale = drawScale(draw);
      return slaterInstance(draw, options, (anchor, count) =>
        draw.list(count, () => ({
          set: drawSet(draw, draw.pick(CONSTRAINT_SETS.any), anchor),
          profile: drawBentProfile(draw, anchor.unit, scale),
        })),
      );
    }),
});
