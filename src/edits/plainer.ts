import type { Problem } from "../geometry/problem.js";
import { kindOf } from "../geometry/sets.js";
import { type Constraint, type ConvexSet, type Instance, isSetConstraint, SIDES } from "../model/instance.js";
import { denseRows, isSparse, mapEntries } from "../model/matrix-data.js";
import { roundToDigits } from "../numeric/digits.js";
import { norm, range, toArray, toVector, type Vector } from "../numeric/vector.js";
import { bulkOf, FEW, withoutBatches } from "./cut-down.js";
import { centredAt, identity, tangentHalfspace, withCoordinateFixed, withoutCoordinate } from "./geometry.js";
import { mapNumbers, numbersIn, rounder, withValue } from "./numbers.js";

/** Edits that make an instance a little plainer, one part or number at a time. */

/** No one reads an instance of more numbers than this, so they are not made rounder. */
export const MOST_READ = 2048;

/** The numbers that make up the geometry, each where the instance has it. */
export function geometryOf({ A, X, f, g, start, solution }: Instance): object {
  return { A: isSparse(A) ? { values: A.values } : A, X, f, g, start, solution };
}

const plainerSets = (set: ConvexSet, n: number): ConvexSet[] => kindOf(set).plainer?.(set, n) ?? [];

function* plainerConstraints(constraint: Constraint, n: number): Generator<Constraint> {
  if (isSetConstraint(constraint) && constraint.profile) yield { set: constraint.set };
  if (isSetConstraint(constraint)) yield* plainerSets(constraint.set, n).map((set) => ({ ...constraint, set }));
  if (!("of" in constraint)) return;
  yield* constraint.of;
  for (const [i, part] of constraint.of.entries()) {
    if (constraint.of.length > 2) yield { ...constraint, of: constraint.of.toSpliced(i, 1) };
    for (const plainer of plainerConstraints(part, n)) yield { ...constraint, of: constraint.of.with(i, plainer) };
  }
}

/** Rewrites a g whose set has a normal as the f that holds at the same x. */
function pulledBack({ A }: Problem, constraint: Constraint): Constraint | undefined {
  if (!isSetConstraint(constraint) || !("normal" in constraint.set)) return undefined;
  const normal = toArray(A.applyTransposed(toVector(constraint.set.normal)));
  return { ...constraint, set: { ...constraint.set, normal } };
}

/** The indices to remove singly. There are none if the count is large, since `withoutBatches` deals with that. */
function oneByOne(count: number): number[] {
  return count <= 2 * FEW ? range(count) : [];
}

/** Instances with fewer or plainer parts. */
export function* structuralEdits(
  problem: Problem,
  { point = problem.start, witness }: { point?: Vector; witness?: ArrayLike<number> },
): Generator<Instance | undefined> {
  const { instance, n, m, solution } = problem;
  yield* withoutBatches(problem);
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
  if (instance.X !== undefined && instance.X.kind !== "space") {
    yield { ...instance, X: { kind: "space" } };
    for (const X of plainerSets(instance.X, n)) yield { ...instance, X };
  }
  if (witness !== undefined) {
    yield centredAt(problem, toVector(witness));
    yield { ...instance, solution: toArray(witness) };
  }
  if (solution !== undefined && norm(solution) > 0) yield centredAt(problem, solution);
  if (problem.g.count === 0 && m > 1) yield { ...instance, A: [range(n).fill(0)] };
  // A row and a column go together, since some faults show only while A is square.
  for (const i of n > 1 && n === m ? oneByOne(n) : [])
    yield withoutCoordinate(withoutCoordinate(instance, "f", i), "g", i);
  for (const i of n > 1 ? oneByOne(n) : []) yield withoutCoordinate(instance, "f", i);
  // A fault may need a right side other than 0, and so not survive centring on the solution.
  for (const i of n > 1 ? oneByOne(n) : []) if (solution?.[i]) yield withCoordinateFixed(problem, solution, i);
  for (const j of m > 1 ? oneByOne(m) : []) yield withoutCoordinate(instance, "g", j);
  // Every g becomes an f at once, since moving a single g would change the order in which a control visits the others.
  const allAsF = (instance.g ?? []).map((constraint) => pulledBack(problem, constraint));
  if (allAsF.length > 1 && allAsF.every((constraint) => constraint !== undefined))
    yield { ...instance, f: [...(instance.f ?? []), ...allAsF], g: [] };
  for (const side of SIDES) {
    for (const [i, constraint] of (instance[side] ?? []).entries()) {
      for (const plainer of plainerConstraints(constraint, problem[side].dimension))
        yield withValue(instance, [side, i], plainer);
      const asF = side === "g" && allAsF[i];
      if (asF) yield { ...instance, f: [...(instance.f ?? []), asF], g: instance.g?.toSpliced(i, 1) };
      if (isSetConstraint(constraint) && constraint.set.kind === "halfspace") continue;
      const tangent = tangentHalfspace(problem, problem[side].functions[i], problem.argument(side, point));
      yield withValue(instance, [side, i], isSetConstraint(constraint) ? { ...constraint, ...tangent } : tangent);
    }
  }
}

/** Instances with rounder numbers. */
export function* numericEdits({ instance, n, m, size }: Problem): Generator<Instance> {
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
