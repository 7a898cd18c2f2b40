/** The plain data of an instance: what files hold, generators make and solvers receive. */

// Each kind of set declares its own data. Only the types come here, so loading the model loads no geometry.
import type { BasicSet, ExtendedSet } from "../geometry/sets.js";
import type { SparseData } from "./matrix-data.js";

export const INSTANCE_FORMAT = "fejer/instance@1";

// biome-ignore lint/suspicious/noEmptyInterface: src/extended.ts adds to it.
export interface TypeOptions {}
type IfExtended<T> = "extended" extends keyof TypeOptions ? T : never;

export type ConvexSet = BasicSet | IfExtended<ExtendedSet>;

/** A non-decreasing function of the signed distance t, times `scale` (1 by default). */
export type Profile =
  /** sign(t) |t|^exponent */
  | { kind: "power"; exponent: number; scale?: number }
  /** t / (width + |t|) */
  | { kind: "saturating"; width: number; scale?: number }
  /** Slope 1, but level between `from` and `to`. */
  | { kind: "plateau"; from: number; to: number; scale?: number }
  /** sign(t) (knee / exponent) |t / knee|^exponent up to |t| = knee, and slope 1 beyond. */
  | { kind: "flat"; exponent: number; knee: number; scale?: number };

/** ⟨slope, x⟩ + intercept */
export interface Affine {
  slope: number[];
  intercept: number;
}

export interface SetConstraint {
  kind?: "set";
  set: ConvexSet;
  profile?: Profile;
}

/** The largest, or the smallest, of several constraints. `min` is not quasi-convex. */
export interface CombinedConstraint {
  kind: "max" | "min";
  of: Constraint[];
}

/** numerator / max(denominator, minDenominator) ≥ floor */
export interface RatioConstraint {
  kind: "ratio";
  numerator: Affine;
  denominator: Affine;
  minDenominator: number;
  floor: number;
}

/** ⟨mean, x⟩ / max(√(xᵀ covariance x), minRisk) ≥ floor */
export interface SharpeConstraint {
  kind: "sharpe";
  mean: number[];
  covariance: number[][];
  floor: number;
  /** By default the least risk of any portfolio whose weights sum to 1. */
  minRisk?: number;
}

/** scale · Π x[i]^exponents[i] ≥ floor. An exponent of 0 leaves an input out. */
export interface CobbDouglasConstraint {
  kind: "cobb-douglas";
  exponents: number[];
  floor: number;
  scale?: number;
}

/** xᵀ matrix x + ⟨slope, x⟩ + intercept ≤ 0, for a positive semidefinite matrix. */
export interface QuadraticConstraint extends Affine {
  kind: "quadratic";
  matrix: number[][];
}

/** A function given as code. It exists in the library only: no file can hold one. */
export interface CallbackConstraint {
  kind?: "callback";
  value(x: number[]): number;
  /** Any non-zero quasi-subgradient. It matters only where the value is positive. */
  subgradient(x: number[]): ArrayLike<number>;
}

export type Constraint =
  | SetConstraint
  | CombinedConstraint
  | RatioConstraint
  | SharpeConstraint
  | CobbDouglasConstraint
  | CallbackConstraint
  | IfExtended<QuadraticConstraint>;

/** d_S(x)^q ≤ kappa · max(F⁺, G⁺) for x in X no farther from `solution` than `start` is. */
export interface ErrorBound {
  q: number;
  kappa: number;
}

export interface Truth extends ErrorBound {
  /** A bracket on the distance from `start` to the solution set. */
  distance?: [lower: number, upper: number];
}

/** Find x in X with every f[i](x) ≤ 0 and every g[j](Ax) ≤ 0. */
export interface Instance {
  format?: typeof INSTANCE_FORMAT;
  name?: string;
  A: number[][] | IfExtended<SparseData>;
  X?: ConvexSet;
  f?: Constraint[];
  g?: Constraint[];
  beta?: number;
  L?: number;
  /** The ball on which `beta` and `L` are derived, for constraints that have no global modulus. */
  region?: { center: number[]; radius: number };
  start?: number[];
  solution?: number[];
  truth?: Truth;
}

type AnyConstraint =
  | Constraint
  | QuadraticConstraint
  | (Omit<SetConstraint, "set"> & { set: ExtendedSet })
  | { kind: "max" | "min"; of: AnyConstraint[] };

/** What the library takes: an `Instance` with every extension, whether or not the program's types ask for them. */
export interface AnyInstance extends Omit<Instance, "A" | "X" | "f" | "g"> {
  A: number[][] | SparseData;
  X?: ConvexSet | ExtendedSet;
  f?: AnyConstraint[];
  g?: AnyConstraint[];
}

export type Side = "f" | "g";
export const SIDES: readonly Side[] = ["f", "g"];

export function isSetConstraint(constraint: Constraint): constraint is SetConstraint {
  return "set" in constraint;
}

export function isCallback(constraint: Constraint): constraint is CallbackConstraint {
  return "value" in constraint;
}

/** The constraints of both sides, with every `max` and `min` opened up. */
export function leafConstraints(instance: Instance): Constraint[] {
  const open = (constraint: Constraint): Constraint[] =>
    "of" in constraint ? constraint.of.flatMap(open) : [constraint];
  return [...(instance.f ?? []), ...(instance.g ?? [])].flatMap(open);
}

/** A deep copy. Unlike `structuredClone`, it accepts constraints given as code, and shares them with the original. */
export function copyData<T>(data: T): T {
  if (Array.isArray(data)) return data.map(copyData) as T;
  if (ArrayBuffer.isView(data)) return Array.from(data as unknown as ArrayLike<number>) as T;
  if (typeof data !== "object" || data === null || "subgradient" in data) return data;
  const copy: Record<string, unknown> = {};
  for (const [key, value] of Object.entries(data)) if (value !== undefined) copy[key] = copyData(value);
  return copy as T;
}
