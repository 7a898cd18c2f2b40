import { Problem } from "../geometry/problem.js";
import type { Case } from "../model/case.js";
import { isAllowedStepsize } from "../model/check-case.js";
import { countNumbers } from "../model/count-numbers.js";
import { Stepper } from "./stepper.js";

const CONTROLS = ["most-violated", "cyclic", "parallel", "stochastic"] as const;
/** A run is finished when the violation has fallen to this share of the first. */
export const GOAL = 1e-6;
const STEPS = { least: 50, most: 5000 };
/** Steps times the numbers in the instance, for each control. */
const WORK = 2e7;
/** Samples are evenly spaced on a log axis. */
const SAMPLE_RATIO = 1.08;

export interface Progress {
  steps: number;
  evaluations: number;
  /** The least so far. */
  violation: number;
}

export interface ControlRun {
  control: (typeof CONTROLS)[number];
  /** From the start to the last step. */
  progress: Progress[];
  finished: boolean;
}

export interface Race {
  stepsize: number;
  runs: ControlRun[];
}

function follow(problem: Problem, stepper: Stepper, budget: number): Omit<ControlRun, "control"> {
  let violation = problem.violation(stepper.x);
  const goal = GOAL * violation;
  const progress: Progress[] = [{ steps: 0, evaluations: 0, violation }];
  let nextSample = 1;
  for (let steps = 1; ; steps++) {
    stepper.advance();
    // With too small an L a run diverges, and a point of NaNs would seem to violate nothing.
    const diverged = !stepper.x.every(Number.isFinite);
    if (!diverged) violation = Math.min(violation, problem.violation(stepper.x));
    const finished = violation <= goal;
    const last = finished || diverged || steps === budget;
    if (last || steps >= nextSample) {
      progress.push({ steps, evaluations: stepper.evaluations, violation });
      nextSample = steps * SAMPLE_RATIO;
    }
    if (last) return { progress, finished };
  }
}

/**
 * Runs Algorithm 3.1 from a case's start under each control. Undefined if the start violates nothing, or if the instance
 * is so large that too few steps can be afforded to tell the controls apart.
 */
export function raceControls({ instance, start, stepsize: own, seed }: Case): Race | undefined {
  // A step reads each number of the instance a few times at most.
  const budget = Math.min(STEPS.most, Math.floor(WORK / countNumbers(instance)));
  if (budget < STEPS.least) return undefined;
  const problem = new Problem(instance, start);
  if (problem.violation(problem.start) === 0) return undefined;
  const stepsize = isAllowedStepsize(problem, own) ? own : 0.5 / problem.theta;
  const runs = CONTROLS.map((control) => ({
    control,
    ...follow(problem, new Stepper(problem, { control: { kind: control }, stepsize, seed }), budget),
  }));
  return { stepsize, runs };
}
