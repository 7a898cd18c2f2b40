import { mostViolated } from "../forms/regimes.js";
import { stated } from "../forms/stated.js";
import { convergenceOf } from "./shared.js";

export default stated({
  id: "theorem-4.1",
  title: "Convergence under the most-violated control",
  formula: "gamma*sum(j, 1, k, V(j)) <= d(1)^2",
  ...convergenceOf(mostViolated),
});
