import type { Bracket } from "../src/certificates/convex-body.js";
import { defineClaim } from "../src/claim/claim.js";
import { preciseUpperSquare, preciseV } from "../src/claim/precise-run.js";
import { referenceStep } from "../src/claim/reference-step.js";
import type { Run } from "../src/claim/run.js";
import type { Inequality } from "../src/claim/tally.js";
import type { Side } from "../src/model/instance.js";
import { precise, preciseSum } from "../src/numeric/precise.js";
import { range } from "../src/numeric/vector.js";
import { type AtStep, openness } from "./forms/basic-inequality.js";
import { stochastic } from "./forms/regimes.js";

/** Each exact expectation costs up to M·N brackets, so a case gets steps 1, 2, 4, … until it has spent this many. */
const BRACKETS = 48;

interface Outcome {
  bracket: Bracket;
  /** How many of the M·N equally likely pairs lead to it. */
  pairs: number;
}

/** The draws of one side that lead to different steps. All satisfied constraints lead to the same one. */
function distinctDraws(run: Run, side: Side, k: number): number[][] {
  const values = run.values(side, k);
  const indices = range(values.length);
  const satisfied = indices.filter((i) => !(values[i] > 0));
  const violated = indices.filter((i) => values[i] > 0).map((i) => [i]);
  return satisfied.length > 0 || violated.length === 0 ? [...violated, satisfied] : violated;
}

/** Every step that could have been taken from x_k. The one that was taken is the solver's own. */
function outcomes(run: Run, k: number): Outcome[] {
  const taken = run.choice(k);
  const wasDrawn = (group: number[], drawn: readonly number[]): boolean =>
    group.length === 0 || group.includes(drawn[0]);
  const forG = distinctDraws(run, "g", k);
  return distinctDraws(run, "f", k).flatMap((I) =>
    forG.map((J) => {
      const pairs = Math.max(1, I.length) * Math.max(1, J.length);
      if (wasDrawn(I, taken.I) && wasDrawn(J, taken.J)) return { bracket: run.distance(k + 1), pairs };
      const choice = { stepsize: taken.stepsize, I: I.slice(0, 1), J: J.slice(0, 1), mu: [1], nu: [1] };
      return { bracket: run.solutions.bracket(referenceStep(run.problem, run.x(k), choice)), pairs };
    }),
  );
}

export default defineClaim({
  id: "lemma-4.3",
  statement: "d_k² − E d_{k+1}² ≥ 2c V(x_k) / W, the expectation taken exactly over the M·N possible steps.",
  hypotheses: stochastic.hypotheses,
  check(run, tally) {
    const total = Math.max(1, run.problem.f.count) * Math.max(1, run.problem.g.count);
    const inequality: Inequality<AtStep & { next: Outcome[] }> = {
      text: "2c V(x_k) / W ≤ d_k² − E d_{k+1}²",
      precisely: ({ step, next }) => [
        stochastic.preciseGain(run).times(preciseV(run, step)),
        preciseUpperSquare(run, step).minus(
          preciseSum(next.map(({ bracket, pairs }) => precise(bracket.lower).pow(2).times(pairs))).div(total),
        ),
      ],
    };
    for (let step = 1, spent = 0; step <= run.steps && spent < BRACKETS; step *= 2) {
      const before = run.distance(step);
      const next = outcomes(run, step);
      spent += next.length;
      const mean = (of: (bracket: Bracket) => number): number =>
        next.reduce((sum, { bracket, pairs }) => sum + pairs * of(bracket), 0) / total;
      const left = stochastic.gain(run.constants) * run.V(step);
      const right = mean(({ lower }) => (before.upper - lower) * (before.upper + lower));
      const slack = run.slack(step, step + 1, Math.max(before.upper, Math.sqrt(mean(({ upper }) => upper ** 2))));
      tally.compare(inequality, {
        left,
        right,
        slack,
        couldFail: left > 2 * (slack + openness(before) + mean(openness)),
        step,
        next,
      });
    }
  },
});
