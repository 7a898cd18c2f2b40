/**
 * How far a saved number may be from the one that was computed.
 *
 * A writer rounds to significant digits or to decimal places, and may strip trailing zeros, so a file shows only the
 * least precision of each kind that could have written it. The bound is the largest error under any of them.
 */

import { UNIT_ROUNDOFF } from "../../numeric/rounding.js";
import { DigitTally, EXACT_DIGITS, GENERAL } from "./digit-tally.js";
import { plural } from "./table.js";

/** With fewer digits than this in its longest number, a file is as likely to be exact as rounded. */
const FEW_DIGITS = 4;

export interface Precision {
  digits: number;
  /** Infinity if rounding to decimal places is ruled out. */
  decimals: number;
  general: boolean;
  description: string;
}

function describeDigits(digits: number): string {
  return digits >= EXACT_DIGITS ? "full precision" : plural(digits, "significant digit");
}

function inferPrecision(tally: DigitTally, writerPads: boolean): Precision {
  const padded = tally.padded || (writerPads && tally.uniform && tally.longestFraction > 0);
  const digits = Math.max(1, tally.digits);
  const fixed = tally.uniform && tally.withExponent === 0 && tally.longestFraction > 0;
  const scientific = tally.uniform && tally.withExponent > 0 && padded;
  // Nothing rounds to more places than a double near 1 has and then strips the zeros.
  const shortest = !fixed && digits >= EXACT_DIGITS && tally.decimals >= EXACT_DIGITS - 1;
  const decimals = scientific || shortest ? Infinity : Math.max(0, tally.decimals);
  const format = fixed && (padded || digits > decimals) ? plural(decimals, "decimal place") : describeDigits(digits);
  const few = digits < FEW_DIGITS && !padded;
  return {
    digits,
    decimals,
    general: tally.general && !padded && digits <= GENERAL.digits,
    description: few
      ? `only ${describeDigits(digits)} (pass --digits ${EXACT_DIGITS} if the numbers are exact)`
      : format,
  };
}

/** The precision of each field, from its digits or from `--digits`. */
export function precisionByField(
  tallies: readonly DigitTally[],
  digits: number | undefined,
): { byField: Precision[]; description: string } {
  const whole = tallies.reduce((sum, tally) => sum.merge(tally), new DigitTally());
  if (digits === undefined && whole.padded && !whole.uniform) {
    // A writer that keeps trailing zeros shows the format of each field, and one may be coarser than the rest.
    const byField = tallies.map((tally) => inferPrecision(tally, true));
    const alike = byField.every(({ description }) => description === byField[0].description);
    return { byField, description: alike ? byField[0].description : "a precision that varies by column" };
  }
  const precision: Precision =
    digits === undefined
      ? inferPrecision(whole, false)
      : { digits, decimals: Infinity, general: false, description: `${describeDigits(digits)} as stated` };
  return { byField: tallies.map(() => precision), description: precision.description };
}

const HALF_UNITS_FROM = -330;
const HALF_UNITS = Float64Array.from({ length: 1 - 2 * HALF_UNITS_FROM }, (_, i) =>
  Number(`0.5e${HALF_UNITS_FROM + i}`),
);

/** Half of 10^place. */
function halfUnit(place: number): number {
  return place < HALF_UNITS_FROM ? 0 : HALF_UNITS[place - HALF_UNITS_FROM];
}

function roundingError(value: number, { digits, decimals, general }: Precision): number {
  const size = Math.abs(value);
  let error = halfUnit(-decimals);
  if (size > 0 && digits < EXACT_DIGITS) {
    // The nudge keeps a power of ten in its own decade when the logarithm falls just short.
    const above = Math.floor(Math.log10(size) + 1e-13) + 1;
    error = Math.max(error, halfUnit(above - digits));
    if (general) {
      const withExponent = halfUnit(above - GENERAL.digitsWithExponent);
      error = Math.max(
        error,
        size >= GENERAL.exponentFrom ? withExponent : Math.min(withExponent, halfUnit(-GENERAL.decimals)),
      );
    }
  }
  // Rounded digits are rounded once more on the way back to a double.
  return error === 0 ? 0 : error + 2 * UNIT_ROUNDOFF * (size + error);
}

/** The Euclidean norm of the errors, scaled so that their squares do not underflow. */
export function vectorError(x: Float64Array, precisionOf: (coordinate: number) => Precision): number {
  let largest = 0;
  let sum = 0;
  for (let i = 0; i < x.length; i++) {
    const error = roundingError(x[i], precisionOf(i));
    if (error > largest) {
      sum = 1 + sum * (largest / error) ** 2;
      largest = error;
    } else if (error > 0) sum += (error / largest) ** 2;
  }
  return largest * Math.sqrt(sum) * (1 + 2 * (x.length + 2) * UNIT_ROUNDOFF);
}
