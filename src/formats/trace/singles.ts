/**
 * Whether numbers were computed in single precision, whatever they were saved as. A number whose digits match no single
 * rules that out. A match is evidence in so far as a double would rarely match. The evidence is log₂ of the gap between
 * singles over the width of the interval that the digits allow.
 */

import { UNIT_ROUNDOFF } from "../../numeric/rounding.js";
import type { Numeral } from "./number-text.js";

/** Odds of 64 to 1. A mistake costs only some power, since the allowance for rounding grows. */
const ENOUGH_BITS = 6;

const single = new Float32Array(1);
const word = new Uint32Array(single.buffer);

/** The evidence in bits from a number that is within `error` of the computed value. */
export function singleEvidence(value: number, error: number): number {
  const width = error + 2 * UNIT_ROUNDOFF * Math.abs(value);
  single[0] = value;
  if (!(Math.abs(single[0] - value) <= width)) return -Infinity;
  // Doubles such as 0.5 and 1000001 are singles too. A computed single uses one of its last two bits 3 times in 4.
  if ((word[0] & 3) === 0) return 0;
  const exponent = ((word[0] >>> 23) & 0xff) - 127;
  return Math.max(0, exponent - 23 - Math.log2(2 * width));
}

export function writtenSingleEvidence({ value, whole, fraction, exponent }: Numeral): number {
  // The zeros of 123456790.0 only fill places.
  const zeros = fraction === "" || (fraction === "0" && exponent === undefined);
  const place = zeros ? whole.length - whole.replace(/(?<!0)0+$/, "").length : -fraction.length;
  return singleEvidence(value, 0.5 * 10 ** (place + Number(exponent ?? 0)));
}

/** The start is often a double even in a single-precision run, so it counts only if it is the only iterate. */
export function showsSingles(inFirstIterate: number, inOthers: number, iterates: number): boolean {
  return (iterates === 1 ? inFirstIterate : inOthers) >= ENOUGH_BITS;
}
