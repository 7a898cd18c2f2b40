import type fc from "fast-check";
import { tryProblem } from "../src/edits/restate.js";
import { Problem } from "../src/geometry/problem.js";
import {
  type Case,
  CONTROLS,
  type Control,
  type ControlKind,
  type GivenInstance,
  type Precision,
  type Promises,
} from "../src/model/case.js";
import { isAllowedStepsize, isRunnable } from "../src/model/check-case.js";
import { InputError, requireOneOf } from "../src/model/input-error.js";
import type { Instance } from "../src/model/instance.js";
import { LIMITS } from "../src/model/limits.js";
import { requireInteger } from "../src/model/validate.js";
import { roundToDigits } from "../src/numeric/digits.js";
import { randomDirection } from "../src/numeric/random.js";
import { moved, toArray } from "../src/numeric/vector.js";
import { type InstanceOptions, InstanceSource, simplerCases, withDistance } from "./instances.js";
import { type Draw, drawn } from "./parts/draw.js";

export interface CaseOptions extends InstanceOptions {
  /** All by default. */
  controls?: readonly ControlKind[];
  /** Steps in every case. By default they vary, and budgets of 0, 1 and 2 come up too. */
  iterations?: number;
}

/** Whom the cases are for, when it is not the built-in solver. */
export interface Audience {
  promises: Promises;
  precision: Precision;
}

/** A stall in all of this many runs is evidence enough at the level of one case: 2^−64 is 5e-20. */
export const SAMPLING = { runs: 64, iterations: 48 };
/** All the replicas of a case are in memory together. */
const MOST_SAMPLED_STEPS = 4096;
const BUDGETS = [0, 1, 2, 12, 24, 24, 24, 24, 40, 40, 40, 40, 40, 40, 64, 128];
const GENTLE_BUDGET = 3000;
const STEP_SHARES = [1 / 16, 1 / 4, 1 / 2, 1 / 2, 3 / 4, 15 / 16];

function drawControl(draw: Draw, kind: ControlKind, W: number): Control {
  if (kind === "most-violated") return { kind, alpha: draw.pick([1, 1, 1, 0.75, 0.5, 0.25]) };
  if (kind === "intermittent") return { kind, s: draw.int(1, 2 * W) };
  return kind === "blocks" ? { kind, size: draw.int(1, W) } : { kind };
}

/** The kinds to pick from. The paper's three controls get equal shares, however many kinds of each there are. */
function controlUrn({ controls = CONTROLS }: CaseOptions): ControlKind[] {
  const kinds = [...new Set(controls.map((kind) => requireOneOf("control", kind, CONTROLS)))];
  if (kinds.length === 0) throw new InputError("at least one control is needed, got none", ["controls"]);
  const intermittent: ControlKind[] = kinds.filter((kind) => kind !== "most-violated" && kind !== "stochastic");
  return kinds.flatMap((kind) =>
    new Array<ControlKind>(intermittent.includes(kind) ? 1 : Math.ceil((intermittent.length + 1) / 2)).fill(kind),
  );
}

interface Subject {
  instance: Instance;
  problem: Problem;
  /** Whether a sound method should be given the steps to finish. */
  gentle: boolean;
  extremal?: boolean;
  stepShares?: readonly number[];
}

/** Draws everything in a case but its instance. */
function planner(options: CaseOptions, audience: Audience | undefined): (draw: Draw, subject: Subject) => Case {
  const urn = controlUrn(options);
  const fixedSteps =
    options.iterations === undefined
      ? undefined
      : requireInteger(options.iterations, 0, LIMITS.iterations, ["iterations"]);
  // Replicas cost an outside solver most, so it gets them on about one case in twelve whatever its controls.
  const outsideSampling = urn.length / (12 * urn.filter((kind) => kind === "stochastic").length);
  return (draw, { instance, problem, gentle, extremal, stepShares = STEP_SHARES }) => {
    const control = drawControl(draw, draw.pick(urn), problem.W);
    const sampled =
      control.kind === "stochastic" &&
      !gentle &&
      (fixedSteps ?? 0) <= MOST_SAMPLED_STEPS &&
      draw.chance(audience ? outsideSampling : extremal ? 3 / 4 : 1 / 32);
    const stepsize = roundToDigits((gentle ? 1 / 2 : draw.pick(stepShares)) / problem.theta, 3);
    const single = audience?.precision === "single";
    // ε is drawn and δ derived from it: at β = 0.1, δ = 1e-3 would ask for a distance of 1e-30.
    const epsilon = gentle
      ? single
        ? 1e-3
        : 1e-6
      : problem.reach * draw.pick(single ? [1e-2, 1e-3] : [1e-2, 1e-6, 1e-6, 1e-9]);
    const varied = audience === undefined && !extremal;
    return {
      instance,
      start: toArray(problem.start),
      control,
      stepsize,
      iterations: fixedSteps ?? (gentle ? GENTLE_BUDGET : sampled ? SAMPLING.iterations : draw.pick(BUDGETS)),
      tolerance: roundToDigits(problem.L * epsilon ** problem.beta, 2),
      // Room above it for the seeds of the replicas, within 31 bits.
      seed: draw.int(0, 2 ** 30),
      ...(sampled && { runs: SAMPLING.runs }),
      ...(varied && draw.chance(1 / 4) && { minStepsize: stepsize / draw.pick([2, 4]) }),
      ...(varied && draw.chance(1 / 4) && { randomWeights: true }),
    };
  };
}

function* validCases(testCase: Case, options: CaseOptions): Generator<Case> {
  for (const simpler of simplerCases(testCase, options.accepts ?? "any")) {
    const problem = tryProblem(simpler.instance);
    const ordered = (simpler.minStepsize ?? 0) <= simpler.stepsize;
    if (problem && isAllowedStepsize(problem, simpler.stepsize) && isRunnable(simpler) && ordered) yield simpler;
  }
}

/** The cases that `check` runs. They leave out the bracket on the start's distance, which claims compute as they need. */
export function generatedCases(options: CaseOptions, audience?: Audience, bracketed = false): fc.Arbitrary<Case> {
  const full = new InstanceSource(options).requireSome();
  const gentle = new InstanceSource(options, true);
  const plan = planner(options, audience);
  const gentleShare = gentle.isEmpty
    ? 0
    : { feasible: 7 / 8, fejer: 1 / 4, "algorithm-3.1": 0 }[audience?.promises ?? "algorithm-3.1"];
  return drawn(
    (draw) => {
      const source = draw.chance(gentleShare) ? gentle : full;
      const { family, instance, problem } = source.draw(draw);
      const { extremal, stepShares } = family;
      const toFinish = source === gentle || (gentle.isEmpty && audience?.promises === "feasible");
      return plan(draw, {
        instance: bracketed ? withDistance(instance, problem) : instance,
        problem,
        gentle: toFinish,
        extremal,
        stepShares,
      });
    },
    (testCase) => validCases(testCase, options),
  );
}

/** Instances together with a control, a stepsize within (3.3), a budget, a tolerance and a seed. */
export function cases(options: CaseOptions = {}): fc.Arbitrary<Case> {
  return generatedCases(options, undefined, true);
}

/** Cases on one given instance: from its own start, or from another point of X that is no farther from the solution. */
export function givenCases(
  { instance, modulusAssumed }: GivenInstance,
  options: CaseOptions,
  audience?: Audience,
): fc.Arbitrary<Case> {
  const plan = planner(options, audience);
  const own = new Problem(instance);
  const gentle = audience?.promises === "feasible";
  return drawn((draw) => {
    let problem = own;
    if (draw.chance(1 / 2)) {
      const uniform = (): number => draw.int(0, 2 ** 20 - 1) / 2 ** 20;
      const start = moved(
        own.neighbourhood.center,
        own.reach * (0.25 + 0.75 * uniform()),
        randomDirection(uniform, own.n),
      );
      own.X.project(start);
      const { truth, ...rest } = instance;
      problem = new Problem({
        ...rest,
        start: toArray(start),
        ...(truth && { truth: { q: truth.q, kappa: truth.kappa } }),
      });
    }
    const planned = plan(draw, { instance: problem.instance, problem, gentle });
    return modulusAssumed ? { ...planned, modulusAssumed } : planned;
  });
}
