import { linearRateOf } from "../forms/rates.js";
import { intermittent } from "../forms/regimes.js";
import { stated } from "../forms/stated.js";

export default stated({
  id: "theorem-4.6-i",
  title: "Linear rate under an intermittent control",
  formula: "d(k)^2 - d(k+s)^2 >= rho*d(k)^2",
  ...linearRateOf(intermittent),
});
