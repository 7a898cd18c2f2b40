import type { TitledClaim } from "../../src/claim/claim.js";
import { type Precise, precise, preciseSum } from "../../src/numeric/precise.js";
import { randomIndex, seededRandom } from "../../src/numeric/random.js";
import { relativeError } from "../../src/numeric/rounding.js";
import { range } from "../../src/numeric/vector.js";

/** The powers of n that multiply (Σa)^γ in the lemma's lower and upper bounds on Σ a^γ. */
type Exponents = (gamma: number) => readonly [below: number, above: number];

export function powerSumClaim(exponents: Exponents): TitledClaim {
  return {
    id: "lemma-2.2",
    title: "Sums of powers",
    topic: "supporting-results",
    statement: "(Σa)^γ ≤ Σ a^γ ≤ n (Σa)^γ for γ ≤ 1, and n^(1−γ) (Σa)^γ ≤ Σ a^γ ≤ (Σa)^γ for γ ≥ 1.",
    hypotheses: [],
    ignoresRun: true,
    check({ problem, case: { seed } }, tally) {
      const random = seededRandom("lemma-2.2", seed);
      const n = 2 + randomIndex(random, 7);
      // Equal terms and a single term are the two extremes.
      const unevenness = [0, 1, 40][randomIndex(random, 3)];
      const a = range(n).map(() => 2 ** (-unevenness * random()));
      const total = a.reduce((sum, term) => sum + term);
      // The exponents that the proofs use.
      for (const gamma of [problem.beta / 2, Math.min(64, 2 / problem.beta)]) {
        const powers = a.reduce((sum, term) => sum + term ** gamma, 0);
        const precisePowers = (): Precise => preciseSum(a.map((term) => precise(term).pow(precise(gamma))));
        const [below, above] = exponents(gamma).map((power) => ({
          value: n ** power * total ** gamma,
          precise: (): Precise =>
            precise(n)
              .pow(precise(power))
              .times(preciseSum(a.map(precise)).pow(precise(gamma))),
        }));
        const slack = relativeError((n + 4) * (1 + gamma)) * powers;
        const explain = (): { lines: string[] } => ({ lines: [`γ = ${gamma}, a = ${JSON.stringify(a)}`] });
        tally.compare(
          { text: "the lower bound ≤ Σ a^γ", precisely: () => [below.precise(), precisePowers()], explain },
          { left: below.value, right: powers, slack },
        );
        tally.compare(
          { text: "Σ a^γ ≤ the upper bound", precisely: () => [precisePowers(), above.precise()], explain },
          { left: powers, right: above.value, slack },
        );
      }
    },
  };
}

export default powerSumClaim((gamma) => (gamma <= 1 ? [0, 1] : [1 - gamma, 0]));
