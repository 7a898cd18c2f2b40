import { intermittentSharp } from "../forms/regimes.js";
import { complexityBound } from "./shared.js";

/** As `theorem-4.2-sharp`, over the ⌊(k − 1)/s⌋ whole windows before x_k. */
export default complexityBound(intermittentSharp, {
  id: "theorem-4.5-sharp",
  title: "Sharper bound for an intermittent control",
  ours: true,
  formula: "k <= s*(1 + (d(1)^2/min(j, 1, k, r(j))^2 - 1/theta) / gamma)",
});
