/** Significant decimal digits in the shortest text that reads back as `value`; 0 for zero. */
export function significantDigits(value: number): number {
  if (value === 0) return 0;
  return Math.abs(value).toExponential().split("e")[0].replace(".", "").length;
}

export function roundToDigits(value: number, digits: number): number {
  return Number(value.toPrecision(digits)) + 0;
}

/** The least number of that many significant digits that is not below a positive `value`. */
export function roundUpToDigits(value: number, digits: number): number {
  const nearest = roundToDigits(value, digits);
  return nearest >= value
    ? nearest
    : roundToDigits(nearest + 10 ** (Math.floor(Math.log10(value)) + 1 - digits), digits);
}

/** A number for people: up to `digits` significant digits, with an exponent only at the extremes. */
export function showNumber(value: number, digits = 6): string {
  if (!Number.isFinite(value) || value === 0) return String(value);
  const rounded = roundToDigits(value, digits);
  return Math.abs(rounded) < 1e-4 || Math.abs(rounded) >= 1e7 ? rounded.toExponential() : String(rounded);
}

export function showVector(values: ArrayLike<number>, digits = 6): string {
  const shown = Array.from(values, (value) => showNumber(value, digits));
  return `[${(shown.length > 12 ? [...shown.slice(0, 12), `… ${shown.length - 12} more`] : shown).join(", ")}]`;
}

/** Enough digits to tell two numbers apart, and at least six. */
export function digitsToTellApart(a: number, b: number): number {
  const share = Math.abs(a - b) / Math.max(Math.abs(a), Math.abs(b));
  return share > 0 ? Math.min(17, Math.max(6, 2 - Math.floor(Math.log10(share)))) : 6;
}

/** Enough digits for a gap to show in a vector of that length, and at least six. */
export function digitsToShowGap(length: number, gap: number): number {
  return Math.min(17, Math.max(6, Math.ceil(2 + Math.log10(length / gap))));
}
