import { linearRateOf } from "../forms/rates.js";
import { mostViolated } from "../forms/regimes.js";
import { stated } from "../forms/stated.js";

export default stated({
  id: "theorem-4.3-i",
  title: "Linear rate under the most-violated control",
  formula: "d(k)^2 - d(k+1)^2 >= rho*d(k)^2",
  ...linearRateOf(mostViolated),
});
