import { mostViolatedSharp } from "../forms/regimes.js";
import { complexityBound } from "./shared.js";

/** Each of k − 1 steps takes more than γε² off d², and x_k, not being δ-feasible, is still ε/√θ away from S. */
export default complexityBound(mostViolatedSharp, {
  id: "theorem-4.2-sharp",
  title: "Sharper bound for the most-violated control",
  ours: true,
  formula: "k <= 1 + (d(1)^2/min(j, 1, k, r(j))^2 - 1/theta) / gamma",
});
