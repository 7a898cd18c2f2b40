import { mostViolated } from "../forms/regimes.js";
import { complexityBound } from "./shared.js";

export default complexityBound(mostViolated, {
  id: "theorem-4.2",
  title: "Steps needed under the most-violated control",
  formula: "k <= d(1)^2 / (gamma*min(j, 1, k, r(j))^2)",
});
