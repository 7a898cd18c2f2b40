import { knownLaw, meanSquaredDistance } from "../forms/expectations.js";
import { stochastic, withErrorBound } from "../forms/regimes.js";
import { stated } from "../forms/stated.js";
import { matchingOrders } from "../hypotheses.js";

/** E_k ≤ (1 − ρ)^(k−1) d_1², in logs: its tightness is then the share of the rate, however long or slow the run. */
export default stated({
  id: "theorem-4.10-i",
  title: "Linear rate under the stochastic control",
  topic: "linear-rate",
  gist: "If q = β, the mean square of d falls linearly",
  formula: "log(d(1)^2/E(k)) >= (1 - k)*log(max(0, 1 - rho))",
  ...withErrorBound(stochastic, matchingOrders, knownLaw),
  ...meanSquaredDistance,
});
