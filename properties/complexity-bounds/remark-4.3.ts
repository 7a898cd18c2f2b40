import type { TitledClaim } from "../../src/claim/claim.js";
import { boundRatio, REPAIRED_EXPONENT } from "./bound-ratio.js";

export function stochasticRatioClaim(exponent: string): TitledClaim {
  return boundRatio(["K_s", "K_c"], `1/((1 + 4*W)*2^(${exponent}))`, {
    id: "remark-4.3",
    title: "The stochastic bound against the cyclic bound",
    gist: "The stochastic bound over the cyclic one is exactly this",
  });
}

export default stochasticRatioClaim(REPAIRED_EXPONENT);
