import { type InstanceInput, openProblem } from "../certificates/open.js";
import type { Problem } from "../geometry/problem.js";
import type { Control, StepChoice } from "../model/case.js";
import { requireControl, requireStepsize } from "../model/check-case.js";
import { InputError, showValue } from "../model/input-error.js";
import { relativeError, TEXT_ROUNDOFF } from "../numeric/rounding.js";
import { toArray } from "../numeric/vector.js";
import { methodSeed } from "./options.js";
import { Stepper, type Weights } from "./stepper.js";

export interface MethodOptions {
  /** The instance's own by default, or else the point of X nearest the origin. */
  start?: ArrayLike<number>;
  /** Most-violated with α = 1 by default. */
  control?: Control;
  /** A number, or a function of the step k = 1, 2, …. By default 1/(2θ), which makes the bounds best. */
  stepsize?: number | ((k: number) => number);
  /** Positive weights that sum to 1, for the indices that the control chose. Equal by default. */
  weights?: Weights;
  /** For the stochastic and shuffled controls. 0 by default. */
  seed?: number;
}

export interface Iterate extends StepChoice {
  /** The step that led here: this is x_{k+1}. */
  k: number;
  x: number[];
  /** Constraint values computed so far. */
  evaluations: number;
}

function checkedWeights(weights: Weights): Weights {
  return (side, indices, k) => {
    const given = Array.from(weights(side, [...indices], k));
    const sum = given.reduce((total, weight) => total + weight, 0);
    const valid = given.length === indices.length && given.every((weight) => weight > 0);
    if (valid && Math.abs(sum - 1) <= relativeError(given.length, TEXT_ROUNDOFF)) return given;
    const wanted = `${indices.length} positive numbers that sum to 1`;
    throw new InputError(`step ${k}, side ${side}: expected ${wanted}, got ${showValue(given)}`, ["weights"]);
  };
}

/** A stepper for a user's options, held to (3.3) and the positive simplex. */
export function checkedStepper(problem: Problem, options: MethodOptions): Stepper {
  const {
    control = { kind: "most-violated" },
    stepsize = 0.5 / problem.theta,
    weights,
    seed = methodSeed.default,
  } = options;
  return new Stepper(problem, {
    control: requireControl(control),
    seed,
    stepsize:
      typeof stepsize === "function"
        ? (k) => requireStepsize(problem, stepsize(k), [`stepsize(${k})`])
        : requireStepsize(problem, stepsize),
    weights: weights && checkedWeights(weights),
  });
}

function* endlessly(stepper: Stepper): Generator<Iterate, never> {
  for (;;) {
    const { stepsize, I, J, mu, nu } = stepper.advance();
    const choice = { stepsize, I: [...I], J: [...J], mu: [...mu], nu: [...nu] };
    yield { k: stepper.k - 1, x: toArray(stepper.x), ...choice, evaluations: stepper.evaluations };
  }
}

/** The iterates x_2, x_3, … of Algorithm 3.1, without end. Each is a fresh object. */
export function iterate(instance: InstanceInput, options: MethodOptions = {}): Generator<Iterate, never> {
  return endlessly(checkedStepper(openProblem(instance, options.start), options));
}
