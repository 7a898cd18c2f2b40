import { boundRatio, REPAIRED_EXPONENT } from "./forms/bound-ratio.js";
import type { Claim } from "../src/claim/claim.js";

export function stochasticRatioClaim(exponent: string): Claim {
  return boundRatio("remark-4.3", "The stochastic bound over the cyclic one is exactly this", ["Ks", "Kc"], `1/((1 + 4*W)*2^(${exponent}))`);
}

export default stochasticRatioClaim(REPAIRED_EXPONENT);
