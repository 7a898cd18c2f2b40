import { type Claim, defineClaim } from "../src/claim/claim.js";
import { checkBoundRatio, type RatioExponent, REPAIRED_EXPONENT } from "./forms/bound-ratio.js";
import { intermittent, stochastic } from "./forms/regimes.js";

export function stochasticRatioClaim(exponent: RatioExponent): Claim {
  return defineClaim({
    id: "remark-4.3",
    statement: "The stochastic bound is 2^(1 − 2/β) / (1 + 4W) times the cyclic one.",
    hypotheses: [],
    ignoresRun: true,
    check(run, tally) {
      const { W, beta } = run.problem;
      checkBoundRatio(run, tally, [stochastic, intermittent], "K_s/K_c", 2 ** -exponent(beta) / (1 + 4 * W));
    },
  });
}

export default stochasticRatioClaim(REPAIRED_EXPONENT);
