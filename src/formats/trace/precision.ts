/**
 * How far a saved number may be from the one that was computed.
 *
 * A writer rounds to significant digits or to decimal places, and may strip trailing zeros, so a file shows only the
 * least precision of each kind that could have written it. The bound is the largest error under any of them.
 */

import { UNIT_ROUNDOFF } from "../../numeric/rounding.js";
import { norm } from "../../numeric/vector.js";
import { DigitTally, EXACT_DIGITS, GENERAL, tallyOf } from "./digit-tally.js";
import type { Numeral } from "./number-text.js";
import { plural, type TableHead } from "./table.js";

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

function inferPrecision(tally: DigitTally, writerPads: boolean, json = false): Precision {
  const padded = tally.padded || (writerPads && tally.uniform && tally.longestFraction > 0);
  const digits = Math.max(1, tally.digits);
  const fixed = tally.uniform && tally.withExponent === 0 && tally.longestFraction > 0;
  const scientific = tally.uniform && tally.withExponent > 0 && padded;
  // No writer rounds to more places than a double near 1 has and then strips the zeros, so these are shortest forms.
  const shortest = !fixed && digits >= EXACT_DIGITS && tally.decimals >= EXACT_DIGITS - 1;
  // pandas and jsonlite round to 10 and 4 places, but write far smaller numbers in full, with an exponent.
  const places = json && digits < EXACT_DIGITS - 1 && tally.plainDecimals >= 4 ? tally.plainDecimals : tally.decimals;
  const decimals = scientific || shortest ? Infinity : Math.max(0, places);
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

interface FilePrecision {
  byField: Precision[];
  /** The format changes from row to row, so a row may be coarser than its fields are elsewhere. */
  byRow: boolean;
  description: string;
}

/** The precision of each field, from its digits or from `--digits`. */
export function precisionByField(
  tallies: readonly DigitTally[],
  digits: number | undefined,
  table?: Pick<TableHead, "syntax" | "width">,
): FilePrecision {
  const whole = tallies.reduce((sum, tally) => sum.merge(tally), new DigitTally());
  // NumPy's print of a one-entry vector is also valid JSON.
  const printed = table?.syntax === "printed" || (table?.syntax === "json-arrays" && table.width === 1);
  const varies = (whole.padded && !whole.uniform) || (printed && whole.digits < EXACT_DIGITS - 1);
  if (digits === undefined && varies) {
    // A writer that keeps trailing zeros shows the format of each field, and one may be coarser than the rest.
    const byField = tallies.map((tally) => inferPrecision(tally, whole.padded));
    const byRow = printed || tallies.some((tally) => !tally.uniform);
    const alike = byField.every(({ description }) => description === byField[0].description);
    const description = byRow
      ? "each to the digits that it shows"
      : alike
        ? byField[0].description
        : "a precision that varies by column";
    return { byField, byRow, description };
  }
  const precision: Precision =
    digits === undefined
      ? inferPrecision(whole, false, table?.syntax.startsWith("json"))
      : { digits, decimals: Infinity, general: false, description: `${describeDigits(digits)} as stated` };
  return { byField: tallies.map(() => precision), byRow: false, description: precision.description };
}

/** NumPy, R and Octave choose a format for each vector. A vector as short as `[3. 3.]` has lost only trailing zeros. */
export function precisionOfRow(numerals: readonly Numeral[]): Precision {
  const { digits, decimals } = tallyOf(numerals);
  const least = FEW_DIGITS - 1;
  const places = Math.max(digits < least ? least - 1 : 0, decimals);
  return { digits: Math.max(least, digits), decimals: places, general: false, description: "" };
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
      const inCell = size >= GENERAL.exponentFrom ? withExponent : Math.min(withExponent, halfUnit(-GENERAL.decimals));
      error = Math.max(error, inCell);
    }
  }
  // Rounded digits are rounded once more on the way back to a double.
  return error === 0 ? 0 : error + 2 * UNIT_ROUNDOFF * (size + error);
}

/** The Euclidean norm of the errors, scaled so that their squares do not underflow. */
export function vectorError(
  x: Float64Array,
  precisionOf: (coordinate: number) => Precision,
  ofRow?: Precision,
): number {
  let largest = 0;
  let sum = 0;
  for (let i = 0; i < x.length; i++) {
    const error = Math.max(roundingError(x[i], precisionOf(i)), ofRow ? roundingError(x[i], ofRow) : 0);
    if (error > largest) {
      sum = 1 + sum * (largest / error) ** 2;
      largest = error;
    } else if (error > 0) sum += (error / largest) ** 2;
  }
  return largest * Math.sqrt(sum) * (1 + 2 * (x.length + 2) * UNIT_ROUNDOFF);
}

/** The relative error of rounding to a narrow type, and the absolute one among its subnormal numbers. */
const NARROW = { single: [2 ** -24, 2 ** -150], half: [2 ** -11, 2 ** -25] } as const;

/** The error of an iterate that may have been computed in a wider type than it was saved in. */
export function narrowingError(x: Float64Array, type: keyof typeof NARROW): number {
  const [relative, absolute] = NARROW[type];
  return (relative * norm(x) + absolute * Math.sqrt(x.length)) * (1 + 2 * (x.length + 2) * UNIT_ROUNDOFF);
}
