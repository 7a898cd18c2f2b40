import { knownLaw, meanSquaredDistance } from "./forms/expectations.js";
import { rateHypotheses, rho, stochastic } from "./forms/regimes.js";
import { stated } from "./forms/stated.js";
import { matchingOrders } from "./hypotheses.js";

export default stated({
  id: "theorem-4.10-i",
  gist: "If q = β, the mean square of d falls linearly",
  formula: `d(1)^2 - E(k) >= (1 - max(0, 1 - rho)^(k - 1))*d(1)^2 where ${rho(stochastic)}`,
  hypotheses: rateHypotheses(stochastic, matchingOrders, knownLaw),
  sampled: true,
  ...meanSquaredDistance,
});
