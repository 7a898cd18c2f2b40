import type { Claim } from "../../src/claim/claim.js";
import { boundRatio, REPAIRED_EXPONENT } from "./bound-ratio.js";

export function cyclicRatioClaim(exponent: string): Claim {
  return boundRatio(
    "remark-4.2",
    "The cyclic bound over the most-violated one is exactly this",
    ["K_c", "K_m"],
    `W*(1 + 4*W)*2^(${exponent})`,
  );
}

export default cyclicRatioClaim(REPAIRED_EXPONENT);
