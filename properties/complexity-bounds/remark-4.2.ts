import type { TitledClaim } from "../../src/claim/claim.js";
import { boundRatio, REPAIRED_EXPONENT } from "./bound-ratio.js";

export function cyclicRatioClaim(exponent: string): TitledClaim {
  return boundRatio(["K_c", "K_m"], `W*(1 + 4*W)*2^(${exponent})`, {
    id: "remark-4.2",
    title: "The cyclic bound against the most-violated bound",
    gist: "The cyclic bound over the most-violated one is exactly this",
  });
}

export default cyclicRatioClaim(REPAIRED_EXPONENT);
