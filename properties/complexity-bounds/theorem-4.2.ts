import { mostViolated } from "../forms/regimes.js";
import { stated } from "../forms/stated.js";
import { complexityOf } from "./shared.js";

export default stated({
  id: "theorem-4.2",
  title: "Steps needed under the most-violated control",
  formula: "k <= d(1)^2 / (gamma*min(j, 1, k, r(j))^2)",
  ...complexityOf(mostViolated),
});
