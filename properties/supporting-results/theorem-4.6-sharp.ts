import { intermittentSharp, withErrorBound } from "../forms/regimes.js";
import { stated } from "../forms/stated.js";

/** `lemma-4.2-sharp` with the error bound. Both rates of Theorem 4.6 follow from it, with this ρ. */
export default stated({
  id: "theorem-4.6-sharp",
  title: "The recursion behind the intermittent rates",
  topic: "supporting-results",
  ours: true,
  formula: "d(k)^2 - d(k+s)^2 >= rho*d(k)^(2*q/beta)",
  ...withErrorBound(intermittentSharp),
});
