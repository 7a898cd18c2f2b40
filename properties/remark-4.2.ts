import { type Claim, defineClaim } from "../src/claim/claim.js";
import { checkBoundRatio, type RatioExponent, REPAIRED_EXPONENT } from "./forms/bound-ratio.js";
import { intermittent, mostViolated } from "./forms/regimes.js";

export function cyclicRatioClaim(exponent: RatioExponent): Claim {
  return defineClaim({
    id: "remark-4.2",
    statement: "The cyclic bound is W (1 + 4W) 2^(2/β − 1) times the most-violated one.",
    hypotheses: [],
    ignoresRun: true,
    check(run, tally) {
      const { W, beta } = run.problem;
      checkBoundRatio(run, tally, [intermittent, mostViolated], "K_c/K_m", W * (1 + 4 * W) * 2 ** exponent(beta));
    },
  });
}

export default cyclicRatioClaim(REPAIRED_EXPONENT);
