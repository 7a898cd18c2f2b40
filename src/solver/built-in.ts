import { isInX } from "../certificates/membership.js";
import type { Problem } from "../geometry/problem.js";
import { type Case, CONTROLS, type StepChoice, type Trace } from "../model/case.js";
import { LIMITS } from "../model/limits.js";
import { type Random, seededRandom } from "../numeric/random.js";
import { doubles, norm, toVector } from "../numeric/vector.js";
import type { Runner } from "./solver.js";
import { Stepper, type Weights } from "./stepper.js";

function drawnWeights(random: Random): Weights {
  return (_, indices) => {
    const shares = doubles(indices.length);
    let total = 0;
    for (let i = 0; i < shares.length; i++) {
      shares[i] = 1 + 3 * random();
      total += shares[i];
    }
    for (let i = 0; i < shares.length; i++) shares[i] /= total;
    return shares;
  };
}

function drawnStepsizes(least: number, most: number, random: Random): () => number {
  return () => least + (most - least) * random();
}

/** Takes every step of the case, feasible or not, so that (3.5) has something to look at. */
export function runBuiltIn(testCase: Case, problem: Problem): Trace {
  const { control, seed, stepsize, minStepsize, randomWeights, starved, iterations, tolerance } = testCase;
  const stepper = new Stepper(problem, {
    control,
    seed,
    stepsize:
      minStepsize === undefined ? stepsize : drawnStepsizes(minStepsize, stepsize, seededRandom("stepsize", seed)),
    weights: randomWeights ? drawnWeights(seededRandom("weights", seed)) : undefined,
    starved,
  });
  const points = [problem.start];
  const steps: StepChoice[] = [];
  const { x } = stepper;
  let point = problem.start;
  for (let k = 0; k < iterations; k++) {
    const choice = stepper.advance();
    if (stepper.moved) {
      // With a hypothesis dropped the run may diverge.
      if (!(norm(x) < LIMITS.magnitude)) return { points, steps, status: "gave-up" };
      point = toVector(x);
    }
    points.push(point);
    steps.push(choice);
  }
  return { points, steps, status: problem.violation(x) <= tolerance && isInX(problem, x) ? "feasible" : "budget" };
}

export const BUILT_IN: Runner = {
  info: {
    name: "built-in Algorithm 3.1",
    promises: "algorithm-3.1",
    accepts: "any",
    controls: CONTROLS,
    precision: "double",
  },
  abilities: { trusted: true, exactNumbers: true, quick: true, deterministic: true, threaded: true },
  run: runBuiltIn,
  close: () => {},
};
