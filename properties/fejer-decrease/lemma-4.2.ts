import { intermittent } from "../forms/regimes.js";
import { stated } from "../forms/stated.js";

export default stated({
  id: "lemma-4.2",
  title: "Gain of an intermittent window",
  topic: "fejer-decrease",
  formula: "d(k)^2 - d(k+s)^2 >= gamma*V(k)",
  ...intermittent,
});
