import { mostViolated } from "../forms/regimes.js";
import { convergence } from "./shared.js";

export default convergence(mostViolated, {
  id: "theorem-4.1",
  title: "Convergence under the most-violated control",
  formula: "gamma*sum(j, 1, k, V(j)) <= d(1)^2",
});
