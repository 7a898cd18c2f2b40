import { drawnFamily } from "../parts/draw.js";
import { drawOrder, drawScale } from "../parts/profiles.js";
import { drawSetFor, slaterInstance } from "../parts/slater.js";

export default drawnFamily({
  id: "holder",
  description: "signed distances raised to one power β, from 0.1 up",
  weight: 2,
  supports: ({ accepts }) => accepts === "any",
  sketch(draw, options) {
    const exponent = drawOrder(draw, options);
    const scale = drawScale(draw);
    return slaterInstance(draw, options, (anchor, count) =>
      draw.list(count, () => ({
        set: drawSetFor(draw, "any", anchor),
        // The scales are kept close, because the ratio of two scales enters the step raised to the power 1/β.
        profile: { kind: "power", exponent, scale: scale * draw.pick([1, 1, 0.875]) },
      })),
    );
  },
});
