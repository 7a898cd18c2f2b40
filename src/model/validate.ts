import { toVector, type Vector } from "../numeric/vector.js";
import { InputError, type Path, showValue } from "./input-error.js";
import { LIMITS } from "./limits.js";

/** What `requireNumber` accepts, for loops that should not build a path for every entry. */
export function isModerate(value: unknown): boolean {
  return typeof value === "number" && Math.abs(value) <= LIMITS.magnitude;
}

export function requireNumber(value: unknown, path: Path): number {
  if (typeof value !== "number" || !Number.isFinite(value)) {
    throw new InputError(`expected a finite number, got ${showValue(value)}`, path);
  }
  if (Math.abs(value) > LIMITS.magnitude) {
    throw new InputError(`${value} is beyond the limit of ${LIMITS.magnitude} on the size of a number`, path);
  }
  return value;
}

export function requirePositive(value: unknown, path: Path): number {
  if (requireNumber(value, path) > 0) return value as number;
  throw new InputError(`must be positive, got ${showValue(value)}`, path);
}

export function requireNonNegative(value: unknown, path: Path): number {
  if (requireNumber(value, path) >= 0) return value as number;
  throw new InputError(`must not be negative, got ${showValue(value)}`, path);
}

export function requireShare(value: unknown, path: Path): number {
  if (typeof value === "number" && value > 0 && value <= 1) return value;
  throw new InputError(`must be in (0, 1], got ${showValue(value)}`, path);
}

export function requireInteger(value: unknown, least: number, most: number, path: Path): number {
  if (typeof value === "number" && Number.isInteger(value) && value >= least && value <= most) return value;
  const allowed = most === Infinity ? `of at least ${least}` : `from ${least} to ${most}`;
  throw new InputError(`must be a whole number ${allowed}, got ${showValue(value)}`, path);
}

export function wholeFrom(least: number, most: number): (value: unknown, path: Path) => number {
  return (value, path) => requireInteger(value, least, most, path);
}

export function wrongLength(expected: number, found: number, path: Path): InputError {
  return new InputError(`expected ${expected} ${expected === 1 ? "entry" : "entries"}, got ${found}`, path);
}

export function requireList<T>(values: ArrayLike<T> | undefined, length: number | undefined, path: Path): ArrayLike<T> {
  if (!Array.isArray(values) && !ArrayBuffer.isView(values)) {
    throw new InputError(`expected a list, got ${showValue(values)}`, path);
  }
  if (length !== undefined && values.length !== length) throw wrongLength(length, values.length, path);
  return values;
}

export function requireFewConstraints(count: number, path: Path): void {
  if (count <= LIMITS.constraints) return;
  throw new InputError(`${count} constraints are more than the limit of ${LIMITS.constraints}`, path);
}

export function requireNumbers(values: ArrayLike<number> | undefined, length: number, path: Path): ArrayLike<number> {
  const list = requireList(values, length, path);
  for (let i = 0; i < length; i++) {
    if (!isModerate(list[i])) requireNumber(list[i], [...path, i]);
  }
  return list;
}

export function requireVector(values: ArrayLike<number> | undefined, length: number, path: Path): Vector {
  return toVector(requireNumbers(values, length, path));
}

export function requireSquare(matrix: number[][], size: number, path: Path): Vector[] {
  return Array.from(requireList(matrix, size, path), (row, i) => requireVector(row, size, [...path, i]));
}

export function requireDirection(values: ArrayLike<number>, length: number, path: Path): Vector {
  const vector = requireVector(values, length, path);
  for (let i = 0; i < length; i++) if (Math.abs(vector[i]) >= 1 / LIMITS.magnitude) return vector;
  throw new InputError(`must not be zero, got ${showValue(Array.from(vector))}`, path);
}

export function requireOrdered(lower: number, upper: number, path: Path): void {
  if (lower > upper) throw new InputError(`the lower bound ${lower} is above the upper bound ${upper}`, path);
}

/** Ids appear in file names and commands. */
export function requireId(id: unknown, what: string): string {
  if (typeof id === "string" && /^[a-z0-9][a-z0-9._-]{0,79}$/i.test(id)) return id;
  throw new InputError(`the id of a ${what} must be letters, digits, ".", "_" and "-", got ${showValue(id)}`);
}
