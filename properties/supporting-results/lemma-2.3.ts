import type { TitledClaim } from "../../src/claim/claim.js";
import type { Comparison, Inequality } from "../../src/claim/tally.js";
import { ONE, precise } from "../../src/numeric/precise.js";
import { seededRandom } from "../../src/numeric/random.js";
import { relativeError } from "../../src/numeric/rounding.js";

/** The lemma with `speed` · a in its conclusion. The paper has 1. */
export function recurrenceClaim(speed: number): TitledClaim {
  return {
    id: "lemma-2.3",
    title: "The decay of a recursive sequence",
    topic: "supporting-results",
    statement: "If 0 ≤ u_{k+1} ≤ u_k − a u_k^(1+σ), then u_k ≤ u_0 (1 + aσ u_0^σ k)^(−1/σ).",
    hypotheses: [],
    ignoresRun: true,
    check({ case: { seed } }, tally) {
      const random = seededRandom("lemma-2.3", seed);
      const sigma = 2 ** (6 * random() - 3);
      const first = 2 ** (8 * random() - 4);
      // a u_0^σ, at most 1 so that the sequence stays non-negative.
      const share = 2 ** (-12 * random());
      const inequality: Inequality<Comparison & { step: number }> = {
        text: "u_0 − u_0 (1 + aσ u_0^σ k)^(−1/σ) ≤ u_0 − u_k",
        precisely: ({ step }) => {
          let u = precise(first);
          for (let k = 0; k < step; k++)
            u = u.minus(u.times(precise(share)).times(u.div(precise(first)).pow(precise(sigma))));
          const base = ONE.plus(precise(share).times(precise(speed)).times(precise(sigma)).times(step));
          return [precise(first).times(ONE.minus(base.pow(precise(-1).div(precise(sigma))))), precise(first).minus(u)];
        },
        explain: () => ({ lines: [`σ = ${sigma}, u_0 = ${first}, a u_0^σ = ${share}`] }),
      };
      // The slowest sequence that the hypothesis allows.
      let u = first;
      for (let step = 1; step <= 16; step++) {
        u -= share * u * (u / first) ** sigma;
        const left = -first * Math.expm1(-Math.log1p(speed * share * sigma * step) / sigma);
        tally.compare(inequality, { left, right: first - u, slack: relativeError(8 * step + 16) * first, step });
      }
    },
  };
}

export default recurrenceClaim(1);
