import { sublinearRate } from "../forms/rates.js";
import { mostViolated } from "../forms/regimes.js";

export default sublinearRate(mostViolated, {
  id: "theorem-4.3-ii",
  title: "Sublinear rate under the most-violated control",
  formula: "(d(1)/d(k))^(2*sigma) - 1 >= rho*sigma*d(1)^(2*sigma)*(k - 1)",
});
