import { knownLaw, meanSquaredDistance } from "../forms/expectations.js";
import { stochastic, withHigherOrder } from "../forms/regimes.js";
import { stated } from "../forms/stated.js";

export default stated({
  id: "theorem-4.10-ii",
  title: "Sublinear rate under the stochastic control",
  topic: "sublinear-rate",
  gist: "If q > β, the mean square of d falls sublinearly",
  formula: "(d(1)^2/E(k))^sigma - 1 >= rho*sigma*d(1)^(2*sigma)*(k - 1)",
  ...withHigherOrder(stochastic, knownLaw),
  ...meanSquaredDistance,
});
