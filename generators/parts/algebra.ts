import { lengthOf } from "../../src/numeric/algebra.js";
import { axis, toArray } from "../../src/numeric/vector.js";

export function nearestPowerOfTwo(value: number): number {
  return value > 0 ? 2 ** Math.round(Math.log2(value)) : 1;
}

/** The length of the longest row, to the nearest power of two. */
export function scaleOf(A: readonly number[][]): number {
  return nearestPowerOfTwo(Math.max(...A.map(lengthOf)));
}

export const unitVector = (n: number, index: number, sign = 1): number[] => toArray(axis(n, index, sign));
