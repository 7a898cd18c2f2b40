import { knownLaw, meanSquaredDistance } from "../forms/expectations.js";
import { rateHypotheses, rhoAndSigma, stochastic } from "../forms/regimes.js";
import { stated } from "../forms/stated.js";
import { higherOrder } from "../hypotheses.js";

export default stated({
  id: "theorem-4.10-ii",
  title: "Sublinear rate under the stochastic control",
  topic: "sublinear-rate",
  gist: "If q > β, the mean square of d falls sublinearly",
  formula: `(d(1)^2/E(k))^sigma - 1 >= rho*sigma*d(1)^(2*sigma)*(k - 1) where ${rhoAndSigma(stochastic)}`,
  hypotheses: rateHypotheses(stochastic, higherOrder, knownLaw),
  sampled: true,
  ...meanSquaredDistance,
});
