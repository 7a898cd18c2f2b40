import { intermittent } from "../forms/regimes.js";
import { complexityBound } from "./shared.js";

export default complexityBound(intermittent, {
  id: "theorem-4.5",
  title: "Steps needed under an intermittent control",
  formula: "k <= s*d(1)^2 / (gamma*min(j, 1, k, r(j))^2)",
});
