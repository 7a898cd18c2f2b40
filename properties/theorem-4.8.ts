import { defineClaim } from "../src/claim/claim.js";
import type { Inequality } from "../src/claim/tally.js";
import { CASE_LEVEL, meanLowerBound, proportionLowerBound } from "../src/numeric/confidence.js";
import { showNumber } from "../src/numeric/digits.js";
import type { AtStep } from "./forms/basic-inequality.js";
import { REACHED_SHARE, startsInfeasible } from "./forms/convergence.js";
import { complexityBound, stochastic } from "./forms/regimes.js";
import { boundEfficiency, sampledSlack, sampledViolations } from "./forms/samples.js";

/** ε as shares of the start's radius, and the numbers of rounds j, that are tested. They are fixed before any draw. */
const SHARES = [7 / 8, 1 / 2, 1 / 4];
const ROUNDS = [1, 2, 4];

const MEAN_TIME: Inequality = {
  text: "a lower confidence bound on the expected steps to δ-feasibility ≤ B",
  statistical: true,
};

/**
 * Lemma 4.3 bounds the expected time to δ-feasibility by B. By Markov's inequality ⌈2B⌉ steps get there with chance at
 * least ½, and since d_S never grows the same holds again from wherever they end.
 */
export default defineClaim({
  id: "theorem-4.8",
  statement: "Convergence with probability 1: j⌈2B⌉ steps miss δ-feasibility with chance at most 2^(−j).",
  hypotheses: stochastic.hypotheses,
  sampled: true,
  check(run, tally) {
    const { problem, constants } = run;
    if (run.replicas.length === 1 || !startsInfeasible(run) || !(constants.c > 0)) return;
    const runs = sampledViolations(run);
    const level = CASE_LEVEL / (SHARES.length * (ROUNDS.length + 1));
    const inequality: Inequality<AtStep & { delta: number; missed: number }> = {
      text: "a lower confidence bound on the chance of no δ-feasible iterate in j⌈2B⌉ steps ≤ 2^(−j)",
      statistical: true,
      explain: ({ delta, missed }) => ({ lines: [`${missed} of ${runs.length} runs missed δ = ${showNumber(delta)}`] }),
    };
    const hittingTimes = (epsilon: number): number[] => {
      const delta = problem.L * epsilon ** problem.beta;
      return runs
        .map(({ f, g }) => f.findIndex((value, i) => value <= delta && g[i] <= delta))
        .map((steps) => (steps < 0 ? Infinity : steps));
    };
    const d = Math.sqrt(run.distance(1).upper ** 2 + sampledSlack(run, run.case.iterations));
    for (const epsilon of SHARES.map((share) => share * run.radius(1))) {
      const bound = complexityBound(stochastic, constants, d, epsilon);
      if (!(bound <= run.case.iterations)) continue;
      const round = Math.ceil(2 * bound);
      const times = hittingTimes(epsilon);
      const cut = times.map((steps) => Math.min(steps, run.case.iterations + 1));
      const longest = boundEfficiency(runs.length, level) * (run.case.iterations + 1);
      tally.compare(MEAN_TIME, {
        left: meanLowerBound(cut, level),
        right: bound,
        slack: 0,
        couldFail: longest > bound,
      });
      for (const j of ROUNDS.filter((rounds) => rounds * round <= run.case.iterations)) {
        const missed = times.filter((steps) => steps > j * round).length;
        const [left, most] = [missed, runs.length].map((count) => proportionLowerBound(count, runs.length, level));
        const delta = problem.L * epsilon ** problem.beta;
        tally.compare(inequality, {
          left,
          right: 2 ** -j,
          slack: 0,
          couldFail: most > 2 ** -j,
          step: j * round,
          delta,
          missed,
        });
      }
    }
    if (!hittingTimes(REACHED_SHARE * run.radius(1)).some(Number.isFinite)) tally.withhold();
  },
});
