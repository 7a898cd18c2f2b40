import { modulusOnX } from "../../certificates/holder.js";
import { restate, tryProblem } from "../../edits/restate.js";
import type { Problem } from "../../geometry/problem.js";
import type { Case } from "../../model/case.js";
import { roundToDigits } from "../../numeric/digits.js";
import type { Counterexample, Threshold } from "../report.js";
import { describeTrial, isClearViolation } from "./explore.js";
import { withNorm } from "./moves.js";
import type { Pin, Searcher, Trial } from "./searcher.js";
import { withModulus, withStepsize } from "./spoil.js";

/** A number of a case that a hypothesis limits. It is varied as `excess`, which is 1 at the hypothesis' own limit. */
interface Parameter {
  /** The hypotheses to drop so that it can pass the limit. */
  drops: string[];
  fails: Threshold["fails"];
  set(testCase: Case, problem: Problem, excess: number): Case | undefined;
  /** The value to report. */
  value(excess: number, normA: number | undefined): number;
}

export const PARAMETERS: Record<string, Parameter> = {
  /** λ itself if ‖A‖ is fixed, and otherwise λθ. */
  stepsize: {
    drops: ["stepsize"],
    fails: "above",
    set: (testCase, { theta }, excess) => withStepsize(testCase, excess / theta),
    value: (excess, normA = 1) => excess / Math.max(1, normA ** 2),
  },
  /** L as a share of the derived modulus, to the power 1/β so that it means the same for every β. */
  modulus: {
    drops: ["holder-modulus"],
    fails: "below",
    set: (testCase, problem, excess) => withModulus(testCase, modulusOnX(problem) * excess ** -problem.beta),
    value: (excess) => 1 / excess,
  },
};

const FIRST_EXCESS = 4;
const LARGEST_EXCESS = 4096;
/** Each round looks this far inside the best threshold so far, which is the resolution of the answer. */
const INSIDE = 1 - 2 ** -11;
const CASES_A_ROUND = 600;
/** Rounds in a row with no counterexample after which the threshold is taken as found. */
const QUIET_ROUNDS = 6;

function pinAt(parameter: Parameter, excess: number, normA: number | undefined): Pin {
  return (testCase) => {
    let problem = tryProblem(testCase.instance, testCase.start);
    let scaled: Case | undefined = testCase;
    if (problem !== undefined && normA !== undefined && Math.abs(problem.normA / normA - 1) > 1e-12) {
      const instance = withNorm(problem, normA);
      scaled = instance && restate(testCase, problem, instance);
      problem = scaled && tryProblem(scaled.instance);
    }
    return scaled && problem && parameter.set(scaled, problem, excess);
  };
}

/**
 * The value at which a claim starts to fail. Each round searches for the worst case at one value; a case that fails is
 * bisected down to its own threshold, and the next round looks just inside that. So the answer is always a value with
 * a counterexample, and the true threshold can only be nearer the safe side.
 */
export async function findThreshold(
  searcher: Searcher,
  name: string,
  normA: number | undefined,
): Promise<{ threshold: Threshold; counterexample?: Counterexample }> {
  const parameter = PARAMETERS[name];
  let failing: { excess: number; trial: Trial } | undefined;
  let excess = FIRST_EXCESS;
  let quiet = 0;
  const round = Math.min(CASES_A_ROUND, searcher.search.cases / 8);
  while (quiet < QUIET_ROUNDS && !searcher.done) {
    const pin = pinAt(parameter, excess, normA);
    let best = failing && (await searcher.attempt(pin(failing.trial.run.case)));
    for (const until = searcher.cases + round; searcher.cases < until && !searcher.done; ) {
      const trial = await searcher.episode(pin, () => searcher.cases >= until, best);
      if (trial !== undefined && trial.score > (best?.score ?? -1)) best = trial;
    }
    if (best === undefined || !isClearViolation(best)) {
      if (failing === undefined && excess < LARGEST_EXCESS) excess *= 4;
      else quiet++;
      continue;
    }
    failing = { excess, trial: best };
    for (let safe = excess / 64; safe < INSIDE * failing.excess && !searcher.done; ) {
      const middle = Math.sqrt(safe * failing.excess);
      const trial = await searcher.attempt(pinAt(parameter, middle, normA)(best.run.case));
      if (trial !== undefined && isClearViolation(trial)) failing = { excess: middle, trial };
      else safe = middle;
    }
    excess = INSIDE * failing.excess;
    quiet = 0;
  }
  const value = failing === undefined ? null : roundToDigits(parameter.value(failing.excess, normA), 5);
  return {
    threshold: { parameter: name, value, fails: parameter.fails, normA, settled: quiet >= QUIET_ROUNDS },
    counterexample: failing && describeTrial(failing.trial, searcher.search.dropped),
  };
}
