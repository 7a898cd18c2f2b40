import type { Claim } from "../../src/claim/claim.js";
import { boundRatio, REPAIRED_EXPONENT } from "./bound-ratio.js";

export function stochasticRatioClaim(exponent: string): Claim {
  return boundRatio(
    "remark-4.3",
    "The stochastic bound over the cyclic one is exactly this",
    ["K_s", "K_c"],
    `1/((1 + 4*W)*2^(${exponent}))`,
  );
}

export default stochasticRatioClaim(REPAIRED_EXPONENT);
