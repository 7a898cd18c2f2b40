/** Arithmetic on the plain arrays that instances are made of. Adding 0 clears −0, which JSON would not keep. */

import { axis, toArray } from "../../src/numeric/vector.js";

export function inner(a: readonly number[], b: readonly number[]): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum + 0;
}

export function lengthOf(a: readonly number[]): number {
  return Math.sqrt(inner(a, a));
}

/** a + t b */
export function plus(a: readonly number[], t: number, b: readonly number[]): number[] {
  return a.map((entry, i) => entry + t * b[i] + 0);
}

export function times(t: number, a: readonly number[]): number[] {
  return a.map((entry) => t * entry + 0);
}

export function image(A: readonly number[][], x: readonly number[]): number[] {
  return A.map((row) => inner(row, x));
}

export function nearestPowerOfTwo(value: number): number {
  return value > 0 ? 2 ** Math.round(Math.log2(value)) : 1;
}

/** The length of the longest row, to the nearest power of two. */
export function scaleOf(A: readonly number[][]): number {
  return nearestPowerOfTwo(Math.max(...A.map(lengthOf)));
}

export const unitVector = (n: number, index: number, sign = 1): number[] => toArray(axis(n, index, sign));
