import type { Numeral } from "./number-text.js";

/** This many significant digits identify a double. */
export const EXACT_DIGITS = 17;
/** A spreadsheet's General format fits a number to its cell, which leaves fewer digits beside an exponent. */
export const GENERAL = { digits: 10, decimals: 9, digitsWithExponent: 6, exponentFrom: 1e11 } as const;

/** What the numbers seen so far show of their format. */
export class DigitTally {
  count = 0;
  digits = 0;
  decimals = -Infinity;
  /** The most decimal places among the numbers with no exponent. */
  plainDecimals = 0;
  /** Some number ends in a zero that a writer of shortest forms would have left out. */
  padded = false;
  /** Some whole number is written with a point, as in 3.0. */
  pointZero = false;
  /** No number is too long for a spreadsheet's General format. */
  general = true;
  withExponent = 0;
  shortestFraction = Infinity;
  longestFraction = 0;
  shortestExponent = Infinity;

  add({ whole, fraction, exponent }: Numeral): void {
    // Shortest forms keep the zero of 3.0, so it shows no precision.
    const shown = fraction === "0" ? "" : fraction;
    let zeros = 0;
    if (shown === "") while (whole[whole.length - 1 - zeros] === "0") zeros++;
    let leading = 0;
    while (whole[leading] === "0") leading++;
    if (leading === whole.length) while (shown[leading - whole.length] === "0") leading++;
    const nonZero = Math.max(0, whole.length + shown.length - leading - zeros);
    const digits = nonZero === 0 && exponent !== undefined ? 1 + shown.length : nonZero;
    const decimals = shown.length - Number(exponent ?? 0);

    this.count++;
    this.digits = Math.max(this.digits, digits);
    this.decimals = Math.max(this.decimals, decimals);
    this.padded ||= shown.endsWith("0");
    this.pointZero ||= fraction === "0";
    this.general &&= exponent === undefined ? decimals <= GENERAL.decimals : digits <= GENERAL.digitsWithExponent;
    this.shortestFraction = Math.min(this.shortestFraction, fraction.length);
    this.longestFraction = Math.max(this.longestFraction, fraction.length);
    if (exponent === undefined) {
      this.plainDecimals = Math.max(this.plainDecimals, decimals);
      return;
    }
    this.withExponent++;
    this.shortestExponent = Math.min(this.shortestExponent, exponent.length);
  }

  merge(other: DigitTally): this {
    this.count += other.count;
    this.digits = Math.max(this.digits, other.digits);
    this.decimals = Math.max(this.decimals, other.decimals);
    this.plainDecimals = Math.max(this.plainDecimals, other.plainDecimals);
    this.padded ||= other.padded;
    this.pointZero ||= other.pointZero;
    this.general &&= other.general;
    this.withExponent += other.withExponent;
    this.shortestFraction = Math.min(this.shortestFraction, other.shortestFraction);
    this.longestFraction = Math.max(this.longestFraction, other.longestFraction);
    this.shortestExponent = Math.min(this.shortestExponent, other.shortestExponent);
    return this;
  }

  /** All have the same digits after the point, and all or none have an exponent, as under %.4f and %.18e. */
  get uniform(): boolean {
    return (
      this.shortestFraction === this.longestFraction && (this.withExponent === 0 || this.withExponent === this.count)
    );
  }

  /** Whether a number is shorter than the fixed-width format of the others allows. */
  showsCut({ fraction, exponent }: Numeral): boolean {
    if (!this.uniform || !(this.padded || this.digits > EXACT_DIGITS)) return false;
    if (fraction.length < this.shortestFraction) return true;
    return this.withExponent > 0 && (exponent ?? "").length < Math.min(3, this.shortestExponent);
  }
}

export function tallyOf(numerals: readonly Numeral[]): DigitTally {
  const tally = new DigitTally();
  for (const numeral of numerals) tally.add(numeral);
  return tally;
}

/** Numbers typed by hand have fewer digits than this, so their lengths say nothing about a format. */
const COMPUTED_DIGITS = 5;

/** Whether these numbers are all short although those above were all long. Truncation shortens only the last number. */
export function turnsShort(numerals: readonly Numeral[], above: readonly Numeral[]): boolean {
  const isShort = (numeral: Numeral): boolean => tallyOf([numeral]).digits < COMPUTED_DIGITS;
  return numerals.length > 0 && numerals.every(isShort) && !above.some(isShort);
}

/** Whether a file's last number may have lost its end, under a format that strips zeros and so has no fixed length. */
export function looksCut(last: Numeral, above: Numeral | undefined, column: DigitTally, file: DigitTally): boolean {
  if (last.value === above?.value) return false;
  const lostExponent = (last.exponent ?? "").length < (above?.exponent ?? "").length;
  if (lostExponent && Math.abs(last.value) > 100 * Math.abs(above?.value ?? 0)) return true;
  // A number that still has its exponent has lost no digit before the exponent.
  if (last.exponent !== undefined || file.digits < COMPUTED_DIGITS) return false;
  const { digits, decimals } = tallyOf([last]);
  // The shortest form of a double has 16 digits as often as 17.
  const fewerDigits = digits < Math.min(file.digits, EXACT_DIGITS - 1);
  const isFixed = column.count > 1 && column.uniform && column.longestFraction > 1;
  return fewerDigits && (isFixed ? last.fraction.length < column.longestFraction : decimals < file.decimals);
}
