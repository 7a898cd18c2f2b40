import { intermittent } from "../forms/regimes.js";
import { convergence } from "./shared.js";

export default convergence(intermittent, {
  id: "theorem-4.4",
  title: "Convergence under an intermittent control",
  formula: "gamma*sum(j, 0, floor((k - 1)/s), V(1 + j*s)) <= d(1)^2",
});
