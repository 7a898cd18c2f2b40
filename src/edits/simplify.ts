import type { Problem } from "../geometry/problem.js";
import { compileSet } from "../geometry/sets.js";
import type { Case, Control, ParameterRange } from "../model/case.js";
import {
  type Constraint,
  type ConvexSet,
  type Instance,
  isCallback,
  isSetConstraint,
  leafConstraints,
  SIDES,
  type Side,
} from "../model/instance.js";
import { denseRows, isSparse, mapEntries, shapeOf } from "../model/matrix-data.js";
import { roundToDigits, roundUpToDigits } from "../numeric/digits.js";
import { distance, norm, range, toArray, toVector, type Vector } from "../numeric/vector.js";
import { bulkOf, cutDown, FEW, withoutCoordinates } from "./cut-down.js";
import { centredAt, halfspace, identity, tangentHalfspace } from "./geometry.js";
import { mapNumbers, numberCost, numbersIn, withValue } from "./numbers.js";
import { restate } from "./restate.js";

/** Where a failure showed. Simplifications keep what matters there. */
export interface Focus {
  step?: number;
  /** The iterate that the step began at. */
  point?: Vector;
  witness?: ArrayLike<number>;
}

const PLAIN_CONTROLS: readonly Control[] = [{ kind: "most-violated", alpha: 1 }, { kind: "cyclic" }];

/** No one reads an instance of more numbers than this, so they are not made rounder. */
export const MOST_READ = 2048;
/** No one follows a run of more steps than this by hand, so there round numbers count for more than a few steps fewer. */
export const MOST_FOLLOWED = 16;

/** The numbers that make up the geometry, each where the instance has it. */
export function geometryOf({ A, X, f, g, start, solution }: Instance): object {
  return { A: isSparse(A) ? { values: A.values } : A, X, f, g, start, solution };
}

/**
 * What "simpler" means, compared entry by entry: fewer dimensions, fewer constraints, fewer rows, plainer kinds, fewer
 * steps, rounder numbers.
 */
export function complexity(testCase: Case, witness?: ArrayLike<number>): number[] {
  const { instance, control, iterations, runs = 1, stepsize, tolerance, minStepsize, randomWeights } = testCase;
  const { A, X, f = [], g = [], solution = [] } = instance;
  const leaves = leafConstraints(instance);
  const kinds = leaves.map((c) =>
    isSetConstraint(c) ? Number(c.set.kind !== "halfspace") + Number(c.profile !== undefined) : 3,
  );
  const extras = [
    X !== undefined && X.kind !== "space",
    X?.kind === "simplex" || X?.kind === "affine",
    ...[...f, ...g].map((constraint) => "of" in constraint),
    g.length > 0,
    isSparse(A),
    minStepsize !== undefined,
    randomWeights === true,
    !PLAIN_CONTROLS.some(({ kind }) => kind === control.kind),
    solution.some((entry) => entry !== 0),
    // A reader should not need a second point: z is best the instance's own solution.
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

function* plainerConstraints(constraint: Constraint): Generator<Constraint> {
  if (isSetConstraint(constraint) && constraint.profile) yield { set: constraint.set };
  if (!("of" in constraint)) return;
  yield* constraint.of;
  for (const [i, part] of constraint.of.entries()) {
    if (constraint.of.length > 2) yield { ...constraint, of: constraint.of.toSpliced(i, 1) };
    for (const plainer of plainerConstraints(part)) yield { ...constraint, of: constraint.of.with(i, plainer) };
  }
}

function* plainerDomains(X: ConvexSet, n: number): Generator<ConvexSet> {
  if (X.kind !== "space") yield { kind: "space" };
  if (X.kind === "affine")
    yield* X.normals.map((normal, i): ConvexSet => ({ kind: "hyperplane", normal, offset: X.offsets[i] }));
  if (X.kind !== "simplex") return;
  yield { kind: "hyperplane", normal: range(n).fill(1), offset: X.total ?? 1 };
  yield { kind: "box", lower: range(n).fill(0), upper: range(n).map(() => null) };
}

/** The indices to remove singly. Among many, `cutDown` has tried them in batches. */
function oneByOne(count: number): number[] {
  return count <= 2 * FEW ? range(count) : [];
}

/** Instances with fewer or plainer parts. */
export function* structuralEdits(
  problem: Problem,
  { point = problem.start, witness }: Focus,
): Generator<Instance | undefined> {
  const { instance, n, m, solution } = problem;
  yield* cutDown(problem, point);
  if (isSparse(instance.A) && m * n <= MOST_READ) yield { ...instance, A: denseRows(instance.A) };
  for (const side of SIDES) {
    const list = instance[side] ?? [];
    if (list.length > 1) yield { ...instance, [side]: [] };
    if (list.length > 3)
      yield* [list.slice(0, list.length >> 1), list.slice(list.length >> 1)].map((half) => ({
        ...instance,
        [side]: half,
      }));
    for (const i of oneByOne(list.length)) yield { ...instance, [side]: list.toSpliced(i, 1) };
  }
  for (const X of plainerDomains(instance.X ?? { kind: "space" }, n)) yield { ...instance, X };
  if (witness !== undefined) {
    yield centredAt(problem, toVector(witness));
    yield { ...instance, solution: toArray(witness) };
  }
  if (solution !== undefined && norm(solution) > 0) yield centredAt(problem, solution);
  if (problem.g.count === 0 && m > 1) yield { ...instance, A: [range(n).fill(0)] };
  // Both at once, since some faults show only while A is square.
  const without = (from: Instance, side: Side, index: number) => withoutCoordinates(from, side, (i) => i === index);
  for (const i of n > 1 && n === m ? oneByOne(n) : []) yield without(without(instance, "f", i), "g", i);
  for (const i of n > 1 ? oneByOne(n) : []) yield without(instance, "f", i);
  for (const j of m > 1 ? oneByOne(m) : []) yield without(instance, "g", j);
  for (const side of SIDES) {
    for (const [i, constraint] of (instance[side] ?? []).entries()) {
      for (const plainer of plainerConstraints(constraint)) yield withValue(instance, [side, i], plainer);
      if (isSetConstraint(constraint) && constraint.set.kind === "halfspace") {
        if (side === "f") continue;
        const pulledBack = halfspace(problem.A.applyTransposed(toVector(constraint.set.normal)), constraint.set.offset);
        yield {
          ...instance,
          f: [...(instance.f ?? []), { ...constraint, ...pulledBack }],
          g: instance.g?.toSpliced(i, 1),
        };
        continue;
      }
      const tangent = tangentHalfspace(problem, problem[side].functions[i], problem.argument(side, point));
      yield withValue(instance, [side, i], isSetConstraint(constraint) ? { ...constraint, ...tangent } : tangent);
    }
  }
}

function rounder(value: number, further: readonly number[] = []): number[] {
  const sign = Math.sign(value);
  const options = [
    0,
    sign,
    -sign,
    2 * sign,
    sign / 2,
    Math.round(value),
    Math.trunc(value / 2),
    Math.round(4 * value) / 4,
    ...further,
  ];
  options.push(
    ...[1, 2, 3].flatMap((digits) => [roundToDigits(value, digits), sign * roundUpToDigits(Math.abs(value), digits)]),
  );
  return [...new Set(options.map((option) => option + 0))]
    .filter((option) => numberCost(option) < numberCost(value))
    .sort((a, b) => numberCost(a) - numberCost(b));
}

function* numericEdits({ instance, n, m, size }: Problem): Generator<Instance> {
  if (bulkOf(instance) > MOST_READ) return;
  const { A, X, f, g, start, solution } = instance;
  if (n === m) yield { ...instance, A: identity(n) };
  // Among half-spaces through the origin, only the direction of the start matters.
  const largest = Math.max(...(instance.start ?? []).map(Math.abs));
  for (const factor of largest > 0 ? [1 / largest, 10, 0.1] : []) {
    yield { ...instance, start: instance.start?.map((entry) => roundToDigits(factor * entry, 3)) };
  }
  for (const digits of [1, 2, 3]) {
    // Moving the origin to a boundary point leaves offsets that are zero but for the bracket's margin.
    const round = (value: number): number => (Math.abs(value) < 1e-9 * size ? 0 : roundToDigits(value, digits));
    yield { ...instance, A: mapEntries(A, round), ...mapNumbers({ X, f, g, start, solution }, round) };
  }
  for (const { path, value } of numbersIn(geometryOf(instance))) {
    if (path[0] === "solution" && value === 0) continue;
    const isBound = typeof path.at(-1) === "number" && (path.at(-2) === "lower" || path.at(-2) === "upper");
    for (const option of [...(isBound ? [null] : []), ...(value === 0 ? [] : rounder(value))])
      yield withValue(instance, path, option);
  }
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
    const further = [min, max, ...[4, 5, 6, 8, 11].map((digits) => roundToDigits(value, digits))];
    for (const option of value === 0 ? [] : rounder(value, further)) {
      if (option >= min && option <= max && (!integer || Number.isInteger(option)))
        yield withValue(testCase, ["parameters", name], option);
    }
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
  for (const edits of [structuralEdits(problem, focus), numericEdits(problem)]) {
    for (const edited of edits) {
      const candidate = edited && restate(testCase, problem, edited);
      if (candidate === undefined) continue;
      yield candidate;
      const start = toVector(candidate.start);
      compileSet(candidate.instance.X ?? { kind: "space" }, start.length, []).project(start);
      const inX = mapNumbers(toArray(start), (value) => roundToDigits(value, 15));
      const moved = distance(start, toVector(candidate.start)) > 1e-9 * problem.size;
      const restarted = moved ? restate(testCase, problem, { ...candidate.instance, start: inX }) : undefined;
      if (restarted !== undefined) yield restarted;
    }
  }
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
  yield* plainerRuns(testCase, focus);
  // Nothing can be derived about code, so no edit could be known to keep the hypotheses.
  if (!leafConstraints(problem.instance).some(isCallback)) yield* editedCases(testCase, problem, focus);
  yield* rounderParameters(testCase, ranges);
}
