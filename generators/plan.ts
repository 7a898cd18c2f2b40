import { tryProblem } from "../src/edits/restate.js";
import { Problem } from "../src/geometry/problem.js";
import { type Case, CONTROLS, type Control, type ControlKind } from "../src/model/case.js";
import { isAllowedStepsize, isRunnable } from "../src/model/check-case.js";
import { InputError, requireOneOf } from "../src/model/input-error.js";
import { resolveOptions } from "../src/model/option.js";
import { isWithinScales } from "../src/model/scales.js";
import { roundToDigits } from "../src/numeric/digits.js";
import { randomDirection } from "../src/numeric/random.js";
import { moved, toArray } from "../src/numeric/vector.js";
import { type Subject, simplerCases } from "./instances.js";
import { type CaseOptions, RUN_OPTIONS } from "./options.js";
import type { Draw } from "./parts/draw.js";

/** A stall in all of this many runs is significant on a single case, since 2^−64 is 5e-20. */
export const SAMPLING = { runs: 64, iterations: 48 };
/** All the replicas of a case are in memory together. */
const MOST_SAMPLED_STEPS = 4096;
const BUDGETS = [0, 1, 2, 12, 24, 24, 24, 24, 40, 40, 40, 40, 40, 40, 64, 128];
/** Budgets of 0, 1 and 2 find off-by-one faults but decide few theorems. Here they are rarer, with the same mean. */
const BUILT_IN_BUDGETS = [...BUDGETS, 12, 12, 24, 24, 24, 24, 24, 24, 24, 40, 40, 40, 40, 40, 64, 96];
const STEP_SHARES = [1 / 16, 1 / 4, 1 / 2, 1 / 2, 3 / 4, 15 / 16];

export function drawControl(draw: Draw, kind: ControlKind, W: number): Control {
  if (kind === "most-violated") return { kind, alpha: draw.pick([1, 1, 1, 0.75, 0.5, 0.25]) };
  if (kind === "intermittent") return { kind, s: draw.int(1, 2 * W) };
  return kind === "blocks" ? { kind, size: draw.int(1, W) } : { kind };
}

/** The kinds to pick from. The paper's three controls get equal shares, however many kinds of each there are. */
function weightedControls({ controls = CONTROLS }: CaseOptions): ControlKind[] {
  const kinds = [...new Set(controls.map((kind) => requireOneOf("control", kind, CONTROLS)))];
  if (kinds.length === 0) throw new InputError("at least one control is needed, got none", ["controls"]);
  const intermittent: ControlKind[] = kinds.filter((kind) => kind !== "most-violated" && kind !== "stochastic");
  return kinds.flatMap((kind) =>
    new Array<ControlKind>(intermittent.includes(kind) ? 1 : Math.ceil((intermittent.length + 1) / 2)).fill(kind),
  );
}

export type Planner = (draw: Draw, subject: Subject) => Case;

/** The δ that asks for a distance of ε. It is derived, since at β = 0.1 a δ of 1e-3 would ask for a distance of 1e-30. */
export function toleranceFor(problem: Problem, epsilon: number): number {
  return roundToDigits(problem.L * epsilon ** problem.beta, 2);
}

/** Draws everything in a case but its instance, for the built-in solver or for an `outside` solver. */
export function planner(options: CaseOptions, outside = false): Planner {
  const kinds = weightedControls(options);
  const fixedSteps = resolveOptions(RUN_OPTIONS, options).iterations;
  // Replicas cost an outside solver most, so it gets them on about one case in ten whatever its controls.
  const outsideSampling = kinds.length / (10 * kinds.filter((kind) => kind === "stochastic").length);
  return (draw, { instance, problem, extremal, stepShares = STEP_SHARES, run }) => {
    const control =
      run && kinds.includes(run.control.kind) ? run.control : drawControl(draw, draw.pick(kinds), problem.W);
    const sampled =
      control.kind === "stochastic" &&
      (fixedSteps ?? 0) <= MOST_SAMPLED_STEPS &&
      draw.chance(outside ? outsideSampling : extremal ? 1 / 16 : 1 / 64);
    const stepsize = run?.stepsize ?? roundToDigits(draw.pick(stepShares) / problem.theta, 3);
    const epsilon = problem.reach * draw.pick([1e-2, 1e-6, 1e-6, 1e-9]);
    const varied = !outside && !extremal;
    return {
      instance,
      start: toArray(problem.start),
      control,
      stepsize,
      iterations:
        fixedSteps ??
        run?.iterations ??
        (sampled || (extremal && control.kind === "stochastic")
          ? SAMPLING.iterations
          : draw.pick(outside ? BUDGETS : BUILT_IN_BUDGETS)),
      tolerance: toleranceFor(problem, epsilon),
      // This leaves room within 31 bits for the seeds of the replicas.
      seed: draw.int(0, 2 ** 30),
      ...(sampled && { runs: SAMPLING.runs }),
      ...(varied && draw.chance(1 / 4) && { minStepsize: stepsize / draw.pick([2, 4]) }),
      ...(varied && draw.chance(1 / 4) && { randomWeights: true }),
    };
  };
}

/** A given problem from its own start, or from another point of X that is no farther from the solution. */
export function drawRestart(draw: Draw, own: Problem): Problem {
  if (!draw.chance(1 / 2)) return own;
  const uniform = (): number => draw.int(0, 2 ** 20 - 1) / 2 ** 20;
  const start = moved(own.neighbourhood.center, own.reach * (0.25 + 0.75 * uniform()), randomDirection(uniform, own.n));
  own.X.project(start);
  const { truth, ...rest } = own.instance;
  return new Problem(
    { ...rest, start: toArray(start), ...(truth && { truth: { q: truth.q, kappa: truth.kappa } }) },
    undefined,
    own,
  );
}

export function* validCases(testCase: Case, options: CaseOptions): Generator<Case> {
  for (const simpler of simplerCases(testCase, options.accepts ?? "any")) {
    const problem = tryProblem(simpler.instance);
    const ordered = (simpler.minStepsize ?? 0) <= simpler.stepsize;
    const isInRange = problem && (options.scales === undefined || isWithinScales(problem, options.scales));
    if (isInRange && isAllowedStepsize(problem, simpler.stepsize) && isRunnable(simpler) && ordered) yield simpler;
  }
}
