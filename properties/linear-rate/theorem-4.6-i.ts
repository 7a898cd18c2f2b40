import { linearRate } from "../forms/rates.js";
import { intermittent } from "../forms/regimes.js";

export default linearRate(intermittent, {
  id: "theorem-4.6-i",
  title: "Linear rate under an intermittent control",
  formula: "d(k)^2 - d(k+s)^2 >= rho*d(k)^2",
});
