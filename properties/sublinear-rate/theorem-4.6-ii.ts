import { sublinearRateOf } from "../forms/rates.js";
import { intermittent, rhoAndSigma } from "../forms/regimes.js";
import { stated } from "../forms/stated.js";

export default stated({
  id: "theorem-4.6-ii",
  title: "Sublinear rate under an intermittent control",
  topic: "sublinear-rate",
  formula: `(d(1)/d(k))^(2*sigma) - 1 >= rho*sigma*d(1)^(2*sigma)*floor((k - 1)/s) where ${rhoAndSigma(intermittent)}`,
  ...sublinearRateOf(intermittent),
});
