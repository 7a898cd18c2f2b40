import { titled } from "../../src/claim/claim.js";
import { evidenceAgainstUniform } from "../../src/numeric/confidence.js";
import { range } from "../../src/numeric/vector.js";
import { CRITICAL_EVIDENCE, drawsOf } from "../forms/draws.js";
import { stochasticControl } from "../hypotheses.js";

/** Each side is tested alone, so I and J may depend on each other. Lemma 4.3 needs each uniform given the past. */
export default titled({
  id: "solver-uniformity",
  title: "Random indices are uniform",
  topic: "solver-conduct",
  statement: "Under the stochastic control each index is uniform, whatever was drawn before it.",
  hypotheses: [stochasticControl],
  sampled: true,
  check(run, tally) {
    tally.excuse("too-few-draws");
    for (const { name, count, draws, biased, predictable } of drawsOf(run)) {
      const zeros = draws.map(() => 0);
      const couldFail = evidenceAgainstUniform(zeros, zeros, count) > CRITICAL_EVIDENCE;
      const counts = (): string =>
        range(count)
          .map((index) => draws.filter((draw) => draw === index).length)
          .join(", ");
      for (const [left, finding] of [
        [biased, () => `the indices 0 to ${count - 1} came up in ${name} ${counts()} times`],
        [predictable, () => `each index in ${name} can be predicted from the one before it`],
      ] as const) {
        tally.compare(
          {
            text: `the log likelihood ratio against a uniform ${name} ≤ its critical value`,
            statistical: true,
            explain: () => ({ lines: [finding()] }),
          },
          { left, right: CRITICAL_EVIDENCE, slack: 0, couldFail },
        );
      }
    }
  },
});
