import type { ConstraintFunction } from "../geometry/functions/constraint-function.js";
import { DistanceFunction } from "../geometry/functions/distance.js";
import type { Problem } from "../geometry/problem.js";
import {
  type Affine,
  type Constraint,
  type ConvexSet,
  type Instance,
  isSetConstraint,
  type SetConstraint,
} from "../model/instance.js";
import { dot, range, toArray, toVector, type Vector } from "../numeric/vector.js";

/** Edits of an instance's geometry. None of them minds β, L or consistency: see `restate`. */

const minus = (values: number[], shift: Vector): number[] => values.map((value, i) => value - shift[i]);
const along = (normal: number[], shift: Vector): number => dot(toVector(normal), shift);

function shiftSet(set: ConvexSet, shift: Vector): ConvexSet | undefined {
  const bound = (value: number | null, i: number): number | null => (value === null ? null : value - shift[i]);
  switch (set.kind) {
    case "space":
      return set;
    case "halfspace":
    case "hyperplane":
      return { ...set, offset: set.offset - along(set.normal, shift) };
    case "slab":
      return { ...set, lower: set.lower - along(set.normal, shift), upper: set.upper - along(set.normal, shift) };
    case "ball":
    case "l1-ball":
    case "ellipsoid":
      return { ...set, center: minus(set.center, shift) };
    case "box":
      return { ...set, lower: set.lower.map(bound), upper: set.upper.map(bound) };
    case "affine":
      return { ...set, offsets: set.offsets.map((offset, i) => offset - along(set.normals[i], shift)) };
    case "simplex":
    case "cone":
      return undefined;
  }
}

function shiftConstraints(constraints: readonly Constraint[], shift: Vector): Constraint[] | undefined {
  const affine = ({ slope, intercept }: Affine): Affine => ({ slope, intercept: intercept + along(slope, shift) });
  const shifted = constraints.map((constraint): Constraint | undefined => {
    if (isSetConstraint(constraint)) {
      const set = shiftSet(constraint.set, shift);
      return set && { ...constraint, set };
    }
    if (constraint.kind === "ratio") {
      return { ...constraint, numerator: affine(constraint.numerator), denominator: affine(constraint.denominator) };
    }
    if (!("of" in constraint)) return undefined;
    const of = shiftConstraints(constraint.of, shift);
    return of && { ...constraint, of };
  });
  return shifted.every((constraint) => constraint !== undefined) ? shifted : undefined;
}

/** The same problem seen from `origin`, which becomes its solution, if every part of it can be moved. */
export function centredAt({ instance, A, start }: Problem, origin: Vector): Instance | undefined {
  const X = shiftSet(instance.X ?? { kind: "space" }, origin);
  const f = shiftConstraints(instance.f ?? [], origin);
  const g = shiftConstraints(instance.g ?? [], A.apply(origin));
  return (
    X && f && g && { ...instance, X, f, g, start: minus(toArray(start), origin), solution: toArray(origin).fill(0) }
  );
}

const VECTOR_KEYS = new Set(["normal", "center", "lower", "upper", "slope", "mean", "exponents"]);

/** Rebuilds every vector in a set or constraint with one coordinate fewer. */
function slice<T>(data: T, without: (values: unknown[]) => unknown[]): T {
  if (Array.isArray(data)) return data.map((item) => slice(item, without)) as T;
  if (typeof data !== "object" || data === null) return data;
  const entries = Object.entries(data).map(([key, value]) => {
    if (key === "normals") return [key, value.map(without)];
    if (key === "covariance") return [key, without(value.map(without))];
    return [key, VECTOR_KEYS.has(key) && Array.isArray(value) ? without(value) : slice(value, without)];
  });
  return Object.fromEntries(entries) as T;
}

function hasDirection(set: ConvexSet): boolean {
  const normals = "normal" in set ? [set.normal] : "normals" in set ? set.normals : [];
  return normals.every((normal) => normal.some((entry) => entry !== 0));
}

/** The slice of the problem where one coordinate of x, or of Ax, is 0. Sets that lose their normal go too. */
export function withoutCoordinate(instance: Instance, side: "f" | "g", index: number): Instance {
  const without = <T>(values: T[]): T[] => values.filter((_, i) => i !== index);
  const constraints = slice(instance[side] ?? [], without).filter((c) => !isSetConstraint(c) || hasDirection(c.set));
  if (side === "g") return { ...instance, A: without(instance.A), g: constraints };
  const X = instance.X && slice(instance.X, without);
  return {
    ...instance,
    A: instance.A.map(without),
    X: X && hasDirection(X) ? X : { kind: "space" },
    f: constraints,
    start: instance.start && without(instance.start),
    solution: instance.solution && without(instance.solution),
  };
}

export function halfspace(normal: ArrayLike<number>, offset: number): SetConstraint {
  return { set: { kind: "halfspace", normal: toArray(normal), offset: offset + 0 } };
}

/** The half-space that a constraint looks like from y. */
export function tangentHalfspace(problem: Problem, constraint: ConstraintFunction, y: Vector): SetConstraint {
  const normal = new Float64Array(y.length);
  constraint.normal(y, normal);
  const gap =
    constraint instanceof DistanceFunction ? constraint.shape.signedDistance(y) : problem.radius(constraint.value(y));
  return halfspace(normal, dot(normal, y) - gap);
}

export function identity(n: number): number[][] {
  return range(n).map((i) => range(n).map((j) => (i === j ? 1 : 0)));
}
