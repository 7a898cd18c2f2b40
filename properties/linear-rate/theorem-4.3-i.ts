import { linearRate } from "../forms/rates.js";
import { mostViolated } from "../forms/regimes.js";

export default linearRate(mostViolated, {
  id: "theorem-4.3-i",
  title: "Linear rate under the most-violated control",
  formula: "d(k)^2 - d(k+1)^2 >= rho*d(k)^2",
});
