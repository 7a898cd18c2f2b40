import { drawnFamily } from "../parts/draw.js";
import { plainSets, slaterInstance } from "../parts/slater.js";

export default drawnFamily({
  id: "sets",
  description: "half-spaces, slabs, balls and boxes around a Slater point",
  weight: 3,
  supports: ({ accepts }) => accepts !== "linear",
  sketch: (draw, options) => slaterInstance(draw, options, plainSets(draw, options)),
});
