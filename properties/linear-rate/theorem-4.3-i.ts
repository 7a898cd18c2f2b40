import { linearRateOf } from "../forms/rates.js";
import { mostViolated, rho } from "../forms/regimes.js";
import { stated } from "../forms/stated.js";

export default stated({
  id: "theorem-4.3-i",
  title: "Linear rate under the most-violated control",
  topic: "linear-rate",
  formula: `d(k)^2 - d(k+1)^2 >= rho*d(k)^2 where ${rho(mostViolated)}`,
  ...linearRateOf(mostViolated),
});
