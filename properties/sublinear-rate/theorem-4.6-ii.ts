import { sublinearRate } from "../forms/rates.js";
import { intermittent } from "../forms/regimes.js";

export default sublinearRate(intermittent, {
  id: "theorem-4.6-ii",
  title: "Sublinear rate under an intermittent control",
  formula: "(d(1)/d(k))^(2*sigma) - 1 >= rho*sigma*d(1)^(2*sigma)*floor((k - 1)/s)",
});
