import type { Problem } from "../geometry/problem.js";
import { compileSet } from "../geometry/sets.js";
import type { Case, Control } from "../model/case.js";
import {
  type Constraint,
  type ConvexSet,
  type Instance,
  isCallback,
  isSetConstraint,
  leafConstraints,
  SIDES,
} from "../model/instance.js";
import { roundToDigits, roundUpToDigits } from "../numeric/digits.js";
import { distance, norm, range, toArray, toVector, type Vector } from "../numeric/vector.js";
import { centredAt, halfspace, identity, tangentHalfspace, withoutCoordinate } from "./geometry.js";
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

/** The numbers that make up the geometry. */
export function geometryOf({ A, X, f, g, start, solution }: Instance): Instance {
  return { A, X, f, g, start, solution };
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
    minStepsize !== undefined,
    randomWeights === true,
    !PLAIN_CONTROLS.some(({ kind }) => kind === control.kind),
    solution.some((entry) => entry !== 0),
    // A reader should not need a second point: z is best the instance's own solution.
    witness !== undefined && solution.some((entry, i) => entry !== witness[i]),
  ];
  const numbers = numbersIn([geometryOf(instance), instance.L, stepsize, tolerance, control]);
  const total = (terms: number[]): number => terms.reduce((sum, term) => sum + term, 0);
  return [
    A[0].length,
    leaves.length,
    A.length,
    total([...kinds, ...extras.map(Number)]),
    iterations * runs,
    total(numbers.map(({ value }) => numberCost(value))),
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

/** Instances with fewer or plainer parts. */
export function* structuralEdits(
  problem: Problem,
  { point = problem.start, witness }: Focus,
): Generator<Instance | undefined> {
  const { instance, n, m, solution } = problem;
  for (const side of SIDES) {
    const list = instance[side] ?? [];
    if (list.length > 1) yield { ...instance, [side]: [] };
    if (list.length > 3)
      yield* [list.slice(0, list.length >> 1), list.slice(list.length >> 1)].map((half) => ({
        ...instance,
        [side]: half,
      }));
    for (const i of range(list.length)) yield { ...instance, [side]: list.toSpliced(i, 1) };
  }
  for (const X of plainerDomains(instance.X ?? { kind: "space" }, n)) yield { ...instance, X };
  if (witness !== undefined) {
    yield centredAt(problem, toVector(witness));
    yield { ...instance, solution: toArray(witness) };
  }
  if (solution !== undefined && norm(solution) > 0) yield centredAt(problem, solution);
  if (problem.g.count === 0 && m > 1) yield { ...instance, A: [range(n).fill(0)] };
  // Both at once, since some faults show only while A is square.
  for (const i of n > 1 && n === m ? range(n) : [])
    yield withoutCoordinate(withoutCoordinate(instance, "f", i), "g", i);
  for (const i of n > 1 ? range(n) : []) yield withoutCoordinate(instance, "f", i);
  for (const j of m > 1 ? range(m) : []) yield withoutCoordinate(instance, "g", j);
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

function rounder(value: number): number[] {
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
  ];
  options.push(
    ...[1, 2, 3].flatMap((digits) => [roundToDigits(value, digits), sign * roundUpToDigits(Math.abs(value), digits)]),
  );
  return [...new Set(options.map((option) => option + 0))]
    .filter((option) => numberCost(option) < numberCost(value))
    .sort((a, b) => numberCost(a) - numberCost(b));
}

function* numericEdits({ instance, n, m, size }: Problem): Generator<Instance> {
  const geometry = geometryOf(instance);
  if (n === m) yield { ...instance, A: identity(n) };
  // Among half-spaces through the origin, only the direction of the start matters.
  const largest = Math.max(...(instance.start ?? []).map(Math.abs));
  for (const factor of largest > 0 ? [1 / largest, 10, 0.1] : []) {
    yield { ...instance, start: instance.start?.map((entry) => roundToDigits(factor * entry, 3)) };
  }
  for (const digits of [1, 2, 3]) {
    // Moving the origin to a boundary point leaves offsets that are zero but for the bracket's margin.
    yield {
      ...instance,
      ...mapNumbers(geometry, (value) => (Math.abs(value) < 1e-9 * size ? 0 : roundToDigits(value, digits))),
    };
  }
  for (const { path, value } of numbersIn(geometry)) {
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
  for (const fewer of new Set([step ?? 0, 1, iterations >> 1, iterations - 1])) {
    if (fewer >= 0 && fewer < iterations) yield { ...testCase, iterations: fewer };
  }
  if (minStepsize !== undefined || randomWeights) yield plain;
  for (const control of PLAIN_CONTROLS) yield { ...testCase, control };
}

function* rounderParameters(testCase: Case): Generator<Case> {
  const { stepsize, tolerance, control, instance } = testCase;
  for (const { path, value } of numbersIn({ stepsize, tolerance, control, instance: { L: instance.L } })) {
    for (const option of value === 0 ? [] : rounder(value)) if (option > 0) yield withValue(testCase, path, option);
  }
}

/** Cases that may be simpler, boldest first. Some are not valid, and the caller must test each. */
export function* simplifications(testCase: Case, problem: Problem, focus: Focus = {}): Generator<Case> {
  yield* plainerRuns(testCase, focus);
  // Nothing can be derived about code, so no edit could be known to keep the hypotheses.
  if (leafConstraints(problem.instance).some(isCallback)) return;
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
  yield* rounderParameters(testCase);
}
