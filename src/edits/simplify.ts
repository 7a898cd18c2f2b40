import type { Problem } from "../geometry/problem.js";
import { compileSet, kindOf } from "../geometry/sets.js";
import type { Case, Control, ParameterRange } from "../model/case.js";
import { type ConvexSet, type Instance, isCallback, isSetConstraint, leafConstraints } from "../model/instance.js";
import { isSparse, shapeOf } from "../model/matrix-data.js";
import { roundToDigits } from "../numeric/digits.js";
import { distance, toArray, toVector, type Vector } from "../numeric/vector.js";
import { bulkOf, cores } from "./cut-down.js";
import { mapNumbers, numberCost, numbersIn, rounder, withValue } from "./numbers.js";
import { geometryOf, MOST_READ, numericEdits, structuralEdits } from "./plainer.js";
import { restate } from "./restate.js";

/** Where a failure showed. Simplifications keep what matters there. */
export interface Focus {
  step?: number;
  /** The iterate that the step began at. */
  point?: Vector;
  witness?: ArrayLike<number>;
}

const PLAIN_CONTROLS: readonly Control[] = [{ kind: "most-violated", alpha: 1 }, { kind: "cyclic" }];

/** No one follows a run of more steps than this by hand, so there round numbers count for more than a few steps fewer. */
export const MOST_FOLLOWED = 16;

const intricacy = (set: ConvexSet): number => kindOf(set).intricacy ?? 2;

/**
 * What "simpler" means, compared entry by entry: fewer dimensions, fewer constraints, fewer rows, plainer kinds, fewer
 * steps, rounder numbers.
 */
export function complexity(testCase: Case, witness?: ArrayLike<number>): number[] {
  const { instance, control, iterations, runs = 1, stepsize, tolerance, minStepsize, randomWeights } = testCase;
  const { A, X, f = [], g = [], solution = [] } = instance;
  const leaves = leafConstraints(instance);
  const kinds = leaves.map((c) => (isSetConstraint(c) ? intricacy(c.set) + Number(c.profile !== undefined) : 3));
  const extras = [
    X !== undefined && X.kind !== "space" && Math.max(1, intricacy(X)),
    ...[...f, ...g].map((constraint) => "of" in constraint),
    g.length > 0,
    isSparse(A),
    minStepsize !== undefined,
    randomWeights === true,
    !PLAIN_CONTROLS.some(({ kind }) => kind === control.kind),
    solution.some((entry) => entry !== 0),
    // A counterexample is easier to read if its witness z is the instance's own solution.
    witness !== undefined && solution.some((entry, i) => entry !== witness[i]),
  ];
  const bulk = bulkOf(instance);
  const settings = [instance.L, stepsize, tolerance, control, testCase.parameters];
  const numbers = numbersIn([bulk <= MOST_READ && geometryOf(instance), settings]);
  const [m, n] = shapeOf(A);
  const steps = iterations * runs;
  const total = (terms: number[]): number => terms.reduce((sum, term) => sum + term, 0);
  return [
    n,
    leaves.length,
    m,
    total([...kinds, ...extras.map(Number)]),
    Math.min(steps, MOST_FOLLOWED + 1),
    total(numbers.map(({ value }) => numberCost(value))) + 4 * Math.log2(1 + steps),
  ];
}

export function isSimpler(a: readonly number[], b: readonly number[]): boolean {
  const first = a.findIndex((entry, i) => Math.abs(entry - b[i]) > 1e-9);
  return first >= 0 && a[first] < b[first];
}

function* plainerRuns(testCase: Case, { step }: Focus): Generator<Case> {
  const { iterations, runs = 1, minStepsize, randomWeights, ...rest } = testCase;
  const plain = { ...rest, iterations, ...(runs > 1 && { runs }) };
  if (runs > 1) yield { ...testCase, runs: 1 };
  const shortened = [1, 2, 4, 6].map((shift) => iterations - Math.max(1, iterations >> shift));
  for (const fewer of new Set([step ?? 0, 1, ...shortened, iterations - 1])) {
    if (fewer >= 0 && fewer < iterations) yield { ...testCase, iterations: fewer };
  }
  if (minStepsize !== undefined || randomWeights) yield plain;
  for (const control of PLAIN_CONTROLS) yield { ...testCase, control };
}

function* rounderSettings(testCase: Case): Generator<Case> {
  const { stepsize, tolerance, control, instance } = testCase;
  for (const { path, value } of numbersIn({ stepsize, tolerance, control, instance: { L: instance.L } })) {
    for (const option of value === 0 ? [] : rounder(value)) if (option > 0) yield withValue(testCase, path, option);
  }
}

function* rounderParameters(testCase: Case, ranges: Readonly<Record<string, ParameterRange>>): Generator<Case> {
  for (const [name, { min, max, integer }] of Object.entries(ranges)) {
    const value = testCase.parameters?.[name] ?? 0;
    // A narrow range may hold no number of three digits.
    const near = [value, (value + max) / 2, (value + min) / 2];
    const further = [
      min,
      max,
      ...[2, 3, 4, 5, 6, 8, 11].flatMap((digits) => near.map((to) => roundToDigits(to, digits))),
    ];
    for (const option of value === 0 ? [] : rounder(value, further)) {
      if (option >= min && option <= max && (!integer || Number.isInteger(option)))
        yield withValue(testCase, ["parameters", name], option);
    }
  }
}

/** The case with each edited instance, and again from the nearest point of X if its start is no longer there. */
function* restated(testCase: Case, problem: Problem, edits: Iterable<Instance | undefined>): Generator<Case> {
  for (const edited of edits) {
    const candidate = edited && restate(testCase, problem, edited);
    if (candidate === undefined) continue;
    yield candidate;
    const given = toVector(candidate.start);
    const start = compileSet(candidate.instance.X ?? { kind: "space" }, given.length, []).nearest(given);
    const inX = mapNumbers(toArray(start), (value) => roundToDigits(value, 15));
    const moved = distance(start, given) > 1e-9 * problem.size;
    const restarted = moved ? restate(testCase, problem, { ...candidate.instance, start: inX }) : undefined;
    if (restarted !== undefined) yield restarted;
  }
}

function* editedCases(testCase: Case, problem: Problem, focus: Focus): Generator<Case> {
  const { step = 1, point } = focus;
  const restarts = point !== undefined && step > 1 ? [1, testCase.iterations - step + 1] : [];
  for (const iterations of restarts) {
    const restarted = restate({ ...testCase, iterations: Math.max(1, iterations) }, problem, {
      ...problem.instance,
      start: toArray(point ?? []),
    });
    if (restarted !== undefined) yield restarted;
  }
  yield* restated(testCase, problem, structuralEdits(problem, focus));
  yield* restated(testCase, problem, numericEdits(problem));
  yield* rounderSettings(testCase);
}

/**
 * Cases that may be simpler, boldest first. Some are not valid, and the caller must test each. A solver's parameters
 * move only if their ranges are given.
 */
export function* simplifications(
  testCase: Case,
  problem: Problem,
  focus: Focus = {},
  ranges: Readonly<Record<string, ParameterRange>> = {},
): Generator<Case> {
  // Nothing can be derived about a constraint given as code, so no edit could be known to keep the hypotheses.
  const editable = !leafConstraints(problem.instance).some(isCallback);
  if (editable) yield* restated(testCase, problem, cores(problem, focus.point ?? problem.start));
  yield* plainerRuns(testCase, focus);
  if (editable) yield* editedCases(testCase, problem, focus);
  yield* rounderParameters(testCase, ranges);
}
