import { intermittentSharp } from "../forms/regimes.js";
import { stated } from "../forms/stated.js";

export default stated({
  id: "lemma-4.2-sharp",
  title: "Sharper gain of an intermittent window",
  topic: "fejer-decrease",
  ours: true,
  formula: "d(k)^2 - d(k+s)^2 >= gamma*V(k)",
  ...intermittentSharp,
});
