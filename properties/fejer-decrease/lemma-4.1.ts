import { mostViolated } from "../forms/regimes.js";
import { stated } from "../forms/stated.js";

export default stated({
  id: "lemma-4.1",
  title: "Gain of a most-violated step",
  topic: "fejer-decrease",
  formula: "d(k)^2 - d(k+1)^2 >= gamma*V(k)",
  ...mostViolated,
});
