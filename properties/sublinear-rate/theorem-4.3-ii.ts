import { sublinearRateOf } from "../forms/rates.js";
import { mostViolated } from "../forms/regimes.js";
import { stated } from "../forms/stated.js";

export default stated({
  id: "theorem-4.3-ii",
  title: "Sublinear rate under the most-violated control",
  formula: "(d(1)/d(k))^(2*sigma) - 1 >= rho*sigma*d(1)^(2*sigma)*(k - 1)",
  ...sublinearRateOf(mostViolated),
});
