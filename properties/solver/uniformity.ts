import { defineClaim } from "../../src/claim/claim.js";
import { CASE_LEVEL, evidenceAgainstUniform } from "../../src/numeric/confidence.js";
import { range } from "../../src/numeric/vector.js";
import { independentRuns } from "../forms/samples.js";
import { stochasticControl } from "../hypotheses.js";

/** Each side is tested alone, so I and J may depend on each other. Lemma 4.3 needs each uniform given the past. */
export default defineClaim({
  id: "solver-uniformity",
  statement: "Under the stochastic control each index is uniform, whatever was drawn before it.",
  hypotheses: [stochasticControl],
  sampled: true,
  check(run, tally) {
    // Two sides, each against two alternatives.
    const right = -Math.log(CASE_LEVEL / 4);
    for (const [name, { count }] of [
      ["I", run.problem.f],
      ["J", run.problem.g],
    ] as const) {
      const sequences = independentRuns(run).map(({ steps }) => steps.flatMap((step) => step[name]?.slice(0, 1) ?? []));
      const draws = sequences.flat();
      if (count < 2 || draws.length === 0) continue;
      const zeros = draws.map(() => 0);
      const couldFail = evidenceAgainstUniform(zeros, zeros, count) > right;
      const previous = sequences.flatMap((sequence) => sequence.map((_, k) => (k === 0 ? -1 : sequence[k - 1])));
      const counts = (): string =>
        range(count)
          .map((index) => draws.filter((draw) => draw === index).length)
          .join(", ");
      for (const [contexts, finding] of [
        [zeros, () => `the indices 0 to ${count - 1} came up in ${name} ${counts()} times`],
        [previous, () => `each index in ${name} can be predicted from the one before it`],
      ] as const) {
        tally.compare(
          {
            text: `the log likelihood ratio against a uniform ${name} ≤ its critical value`,
            statistical: true,
            explain: () => ({ lines: [finding()] }),
          },
          { left: evidenceAgainstUniform(draws, contexts, count), right, slack: 0, couldFail },
        );
      }
    }
  },
});
