import {
  covers,
  describePair,
  distanceForChange,
  modulusAround,
  type Pair,
  pairSlack,
  samplePairs,
} from "../../src/certificates/holder.js";
import { titled } from "../../src/claim/claim.js";
import { preciseRadius } from "../../src/claim/precise-run.js";
import type { Comparison, Inequality, Tally } from "../../src/claim/tally.js";
import type { Problem } from "../../src/geometry/problem.js";
import { preciseMax, preciseSquaredDistance, preciseVector, ZERO } from "../../src/numeric/precise.js";
import { seededRandom } from "../../src/numeric/random.js";
import { relativeError } from "../../src/numeric/rounding.js";
import { between, distance } from "../../src/numeric/vector.js";

interface AtPair extends Comparison {
  pair: Pair;
}

/** The Hölder condition with the problem's β and L, in units of distance. */
export function checkHolder(problem: Problem, pairs: readonly Pair[], tally: Tally): void {
  const inequality: Inequality<AtPair> = {
    text: "(|h(a) − h(b)| / L)^(1/β) ≤ ‖a − b‖",
    precisely: ({ pair: { side, index, a, b } }) => {
      const [first, second] = [a, b].map((y) => problem[side].functions[index].preciseValue(preciseVector(y)));
      return [preciseRadius(problem, first.minus(second).abs()), preciseSquaredDistance(a, b).sqrt()];
    },
    explain: ({ pair }) => ({
      cause: "modulus",
      lines: [`the instance's β = ${problem.beta} and L = ${problem.L} are refuted by`, ...describePair(problem, pair)],
    }),
  };
  for (const pair of pairs) {
    const [left, right, slack] = [distanceForChange(problem, pair), distance(pair.a, pair.b), pairSlack(problem, pair)];
    tally.compare(inequality, { left, right, slack, couldFail: left > slack, pair });
  }
}

function checkQuasiConvexity(problem: Problem, pairs: readonly Pair[], tally: Tally): void {
  const inequality: Inequality<AtPair> = {
    text: "the rise of h((a + b)/2) above max(h(a), h(b)), as a radius ≤ 0",
    precisely: ({ pair: { side, index, a, b } }) => {
      const [middle, ...ends] = [between(a, b, 0.5), a, b].map((y) =>
        problem[side].functions[index].preciseValue(preciseVector(y)),
      );
      return [preciseRadius(problem, middle.minus(preciseMax(ends))), ZERO];
    },
    explain: ({ pair }) => ({
      cause: "quasi-convexity",
      lines: ["it is not quasi-convex between", ...describePair(problem, pair)],
    }),
  };
  for (const pair of pairs) {
    const constraint = problem[pair.side].functions[pair.index];
    const middle = constraint.value(between(pair.a, pair.b, 0.5));
    const rise =
      middle - Math.max(constraint.value(pair.a), constraint.value(pair.b)) - relativeError(16) * Math.abs(middle);
    tally.compare(inequality, { left: problem.radius(rise), right: 0, slack: 3 * pair.error, couldFail: false, pair });
  }
}

export default titled({
  id: "assumption-1",
  title: "Quasi-convex and Hölder constraints",
  topic: "supporting-results",
  about: "constants",
  statement: "Every constraint is quasi-convex, and Hölder of order β with modulus L around the solution.",
  hypotheses: [],
  check(run, tally) {
    const { problem } = run;
    const holdsAround = covers(problem.L, modulusAround(problem));
    // β and L that were derived on a region say nothing of what lies outside it.
    const ball = covers(problem.L, problem.derivedL) && !holdsAround ? problem.region : undefined;
    // A modulus that cannot be derived rests on sampling alone, so it gets more samples.
    const draws = ball !== undefined || holdsAround ? 2 : 64;
    const pairs = samplePairs(problem, draws, seededRandom("pairs", run.case.seed), ball);
    checkHolder(problem, ball === undefined && run.steepPair ? [run.steepPair] : pairs, tally);
    checkQuasiConvexity(problem, pairs, tally);
  },
});
