import type { ConstraintFunction } from "../geometry/functions/constraint-function.js";
import { DistanceFunction } from "../geometry/functions/distance.js";
import { QuadraticFunction } from "../geometry/functions/quadratic.js";
import type { Problem } from "../geometry/problem.js";
import { type Field, PER_COORDINATE } from "../geometry/sets/kind.js";
import { kindOf } from "../geometry/sets.js";
import {
  type Affine,
  type Constraint,
  type ConvexSet,
  type Instance,
  isSetConstraint,
  type SetConstraint,
  type Side,
} from "../model/instance.js";
import { isSparse, type MatrixData } from "../model/matrix-data.js";
import { inner, minus } from "../numeric/algebra.js";
import { axis, dot, range, toArray, type Vector } from "../numeric/vector.js";

/** Edits of an instance's geometry. They do not update β or L, or keep the problem consistent: see `restate`. */

const shiftSet = (set: ConvexSet, shift: Vector): ConvexSet | undefined => kindOf(set).centredAt?.(set, shift);

function shiftConstraints(constraints: readonly Constraint[], shift: Vector): Constraint[] | undefined {
  const affine = ({ slope, intercept }: Affine): Affine => ({ slope, intercept: intercept + inner(slope, shift) });
  const shifted = constraints.map((constraint): Constraint | undefined => {
    if (isSetConstraint(constraint)) {
      const set = shiftSet(constraint.set, shift);
      return set && { ...constraint, set };
    }
    if (constraint.kind === "ratio") {
      return { ...constraint, numerator: affine(constraint.numerator), denominator: affine(constraint.denominator) };
    }
    if (constraint.kind === "quadratic") {
      const form = new QuadraticFunction(constraint, shift.length, []);
      return { ...constraint, slope: toArray(form.gradient(shift)), intercept: form.value(shift) };
    }
    if (!("of" in constraint)) return undefined;
    const of = shiftConstraints(constraint.of, shift);
    return of && { ...constraint, of };
  });
  return shifted.every((constraint) => constraint !== undefined) ? shifted : undefined;
}

/** The problem in coordinates centred at `origin`, which becomes its solution. Undefined if some part cannot be moved. */
export function centredAt({ instance, A, start }: Problem, origin: Vector): Instance | undefined {
  const X = shiftSet(instance.X ?? { kind: "space" }, origin);
  const f = shiftConstraints(instance.f ?? [], origin);
  const g = shiftConstraints(instance.g ?? [], A.apply(origin));
  return (
    X && f && g && { ...instance, X, f, g, start: minus(toArray(start), origin), solution: toArray(origin).fill(0) }
  );
}

/** The fields that depend on the dimension, in the constraints that are not sets. */
const FUNCTION_FIELDS: Record<string, Field> = {
  slope: "vector",
  mean: "vector",
  exponents: "vector",
  covariance: "square",
  matrix: "square",
};

/** Rebuilds a set or constraint, with `without` applied to every list that runs over the coordinates. */
function slice<T>(data: T, without: (values: unknown[]) => unknown[], fields = FUNCTION_FIELDS): T {
  if (Array.isArray(data)) return data.map((item) => slice(item, without)) as T;
  if (typeof data !== "object" || data === null) return data;
  const entries = Object.entries(data).map(([key, value]) => {
    if (key === "set") return [key, slice(value, without, kindOf(value).fields)];
    if (fields[key] === "rows") return [key, value.map(without)];
    if (fields[key] === "square") return [key, without(value.map(without))];
    return [key, PER_COORDINATE.includes(fields[key]) && Array.isArray(value) ? without(value) : slice(value, without)];
  });
  return Object.fromEntries(entries) as T;
}

type Dropped = (index: number) => boolean;

function matrixWithout(A: MatrixData, side: Side, isDropped: Dropped): MatrixData {
  const kept = (_: unknown, i: number): boolean => !isDropped(i);
  if (!isSparse(A)) return side === "g" ? A.filter(kept) : A.map((row) => row.filter(kept));
  const [key, which] = side === "g" ? (["rows", 0] as const) : (["columns", 1] as const);
  let count = 0;
  const renumbered = range(A.shape[which]).map((i) => (isDropped(i) ? -1 : count++));
  const stays = (_: number, k: number): boolean => renumbered[A[key][k]] >= 0;
  const rest = { rows: A.rows.filter(stays), columns: A.columns.filter(stays), values: A.values.filter(stays) };
  const shape: [number, number] = side === "g" ? [count, A.shape[1]] : [A.shape[0], count];
  return { shape, ...rest, [key]: rest[key].map((i) => renumbered[i]) };
}

/** The slice of the problem where some coordinates of x, or of Ax, are 0. Sets that lose their normal or axis go too. */
export function withoutCoordinates(instance: Instance, side: Side, isDropped: Dropped): Instance {
  const without = <T>(values: T[]): T[] => values.filter((_, i) => !isDropped(i));
  const survives = (set: ConvexSet): boolean => kindOf(set).survives?.(set, isDropped) ?? true;
  const constraints = slice(instance[side] ?? [], without).filter((c) => !isSetConstraint(c) || survives(c.set));
  const A = matrixWithout(instance.A, side, isDropped) as Instance["A"];
  if (side === "g") return { ...instance, A, g: constraints };
  const X = instance.X && slice(instance.X, without, kindOf(instance.X).fields);
  return {
    ...instance,
    A,
    X: X && survives(X) ? X : { kind: "space" },
    f: constraints,
    start: instance.start && without(instance.start),
    solution: instance.solution && without(instance.solution),
  };
}

export function withoutCoordinate(instance: Instance, side: Side, index: number): Instance {
  return withoutCoordinates(instance, side, (i) => i === index);
}

/** The slice through the solution along which one coordinate of x is fixed. The other coordinates keep their origin. */
export function withCoordinateFixed(problem: Problem, solution: Vector, index: number): Instance | undefined {
  const shifted = centredAt(problem, axis(problem.n, index, solution[index]));
  return shifted && withoutCoordinate({ ...shifted, solution: toArray(solution) }, "f", index);
}

export function halfspace(normal: ArrayLike<number>, offset: number): SetConstraint {
  return { set: { kind: "halfspace", normal: toArray(normal), offset: offset + 0 } };
}

/** The half-space that approximates a constraint near y, with the same normal and the same estimate of the distance. */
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
