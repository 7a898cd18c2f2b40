import type { Bracket } from "../../src/certificates/convex-body.js";
import { perRun } from "../../src/claim/per-run.js";
import { referenceStep } from "../../src/claim/reference-step.js";
import type { Run } from "../../src/claim/run.js";
import { type Enclosure, lengthBetween, square } from "../../src/formula/enclosure.js";
import type { Term } from "../../src/formula/terms.js";
import type { Problem } from "../../src/geometry/problem.js";
import type { Side } from "../../src/model/instance.js";
import { precise, preciseSum } from "../../src/numeric/precise.js";
import { relativeError } from "../../src/numeric/rounding.js";
import { range, type Vector } from "../../src/numeric/vector.js";
import type { Stated } from "./stated.js";

/** Groups the draws of one side by the step that they lead to. All satisfied constraints lead to the same step. */
function distinctDraws(problem: Problem, side: Side, x: Vector): number[][] {
  const values = problem.values(side, x);
  const indices = range(values.length);
  const satisfied = indices.filter((i) => !(values[i] > 0));
  const violated = indices.filter((i) => values[i] > 0).map((i) => [i]);
  return satisfied.length > 0 || violated.length === 0 ? [...violated, satisfied] : violated;
}

/** The draws that lead to one step, and how many of the M·N equally likely pairs they are. */
interface NextStep {
  I: readonly number[];
  J: readonly number[];
  pairs: number;
}

export function pairCount({ f, g }: Problem): number {
  return Math.max(1, f.count) * Math.max(1, g.count);
}

/** Every step that the stochastic control can take from x, unless there are more than `most`. */
export function nextSteps(problem: Problem, x: Vector, most: number): NextStep[] | undefined {
  const [forF, forG] = [distinctDraws(problem, "f", x), distinctDraws(problem, "g", x)];
  if (forF.length * forG.length > most) return undefined;
  return forF.flatMap((I) => forG.map((J) => ({ I, J, pairs: Math.max(1, I.length) * Math.max(1, J.length) })));
}

export function takeStep(problem: Problem, x: Vector, stepsize: number, { I, J }: NextStep): Vector {
  return referenceStep(problem, x, { stepsize, I: I.slice(0, 1), J: J.slice(0, 1), mu: [1], nu: [1] });
}

/** Steps 1, 2, 4, … are checked until this many brackets have been computed. */
const BRACKETS = 48;
/** A step with more outcomes than this is passed over, so that the cost does not grow with M·N. */
const MOST_OUTCOMES = 256;

/** For each checked k, every d_{k+1} that could have followed x_k. The actual draw uses the solver's own x_{k+1}. */
const outcomes = perRun((run) => {
  const { problem } = run;
  const found = new Map<number, { bracket: Bracket; pairs: number }[]>();
  for (let k = 1, spent = 0; k <= run.steps && spent < BRACKETS; k *= 2) {
    const steps = nextSteps(problem, run.x(k), MOST_OUTCOMES);
    if (steps === undefined) continue;
    const taken = run.choice(k);
    const wasDrawn = (group: readonly number[], drawn: readonly number[]): boolean =>
      group.length === 0 || group.includes(drawn[0]);
    const bracketOf = (step: NextStep): Bracket =>
      wasDrawn(step.I, taken.I) && wasDrawn(step.J, taken.J)
        ? run.distance(k + 1)
        : run.solutions.bracket(takeStep(problem, run.x(k), taken.stepsize, step));
    found.set(
      k,
      steps.map((step) => ({ bracket: bracketOf(step), pairs: step.pairs })),
    );
    spent += steps.length;
  }
  return found;
});

export function squaredDistance(run: Run, k: number, drift: number): Enclosure {
  return square(lengthBetween(run.distance(k).lower, run.distance(k).upper, drift));
}

const ENDS = ["lower", "upper"] as const;

const E: Term = {
  type: "number",
  sequence: true,
  expectation: true,
  meaning: "E_{k+1} is the mean of d_{k+1}² over the M·N steps that can follow x_k",
  enclose: (run, i, drift) => {
    const next = outcomes(run).get(i - 1);
    if (next === undefined) return undefined;
    // The root of a mean square is a norm, so it is off by no more than each distance is.
    const [low, high] = ENDS.map((end) =>
      Math.sqrt(next.reduce((sum, { bracket, pairs }) => sum + pairs * bracket[end] ** 2, 0) / pairCount(run.problem)),
    );
    return square(lengthBetween(low, high, drift + relativeError(next.length + 2) * low));
  },
  precisely: (run, i) => {
    const next = outcomes(run).get(i - 1) ?? [];
    const [low, high] = ENDS.map((end) =>
      preciseSum(next.map(({ bracket, pairs }) => precise(bracket[end]).pow(2).times(pairs))).div(
        pairCount(run.problem),
      ),
    );
    return [low, high];
  },
  stalled: squaredDistance,
};

/** For a formula about the exact mean over one step. It needs the whole run, since the checked steps count from x_1. */
export const oneStepMean: Partial<Stated> = {
  wholeRun: true,
  terms: { E },
  indices: (run) => [...outcomes(run).keys()],
};
