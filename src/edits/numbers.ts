import type { Path } from "../model/input-error.js";
import { roundToDigits, roundUpToDigits, significantDigits } from "../numeric/digits.js";

interface Leaf {
  path: Path;
  value: number;
}

/** Every number in plain data, with where it is. */
export function numbersIn(data: unknown, path: Path = [], found: Leaf[] = []): Leaf[] {
  if (typeof data === "number") found.push({ path, value: data });
  else if (Array.isArray(data)) for (let i = 0; i < data.length; i++) numbersIn(data[i], [...path, i], found);
  else if (typeof data === "object" && data !== null)
    for (const [key, value] of Object.entries(data)) numbersIn(value, [...path, key], found);
  return found;
}

export function partAt(data: unknown, path: Path): unknown {
  return path.reduce((part, key) => (part as Record<string | number, unknown>)[key], data);
}

/** A copy with one value replaced. It shares everything off the path. */
export function withValue<T>(data: T, path: Path, value: unknown): T {
  if (path.length === 0) return value as T;
  const [key, ...rest] = path;
  const copy = (Array.isArray(data) ? [...data] : { ...data }) as Record<string | number, unknown>;
  copy[key] = withValue(copy[key], rest, value);
  return copy as T;
}

export function mapNumbers<T>(data: T, change: (value: number) => number): T {
  if (typeof data === "number") return change(data) as T;
  if (Array.isArray(data)) return data.map((item) => mapNumbers(item, change)) as T;
  if (typeof data !== "object" || data === null) return data;
  return Object.fromEntries(Object.entries(data).map(([key, value]) => [key, mapNumbers(value, change)])) as T;
}

/** How hard a number is to work with by hand: 0, then ±1, small integers, halves and so on, and long decimals last. */
export function numberCost(value: number): number {
  if (value === 0) return 0;
  const digits = significantDigits(value);
  const size = Math.abs(Math.log2(Math.abs(value)));
  return (
    (digits > 3 ? 100 : 0) +
    4 * digits +
    (Number.isInteger(value) ? 0 : Number.isInteger(4 * value) ? 1 : 2) +
    size +
    (value < 0 ? 0.25 : 0)
  );
}

/** The numbers that are rounder than `value`, from among its neighbours and `further`, roundest first. */
export function rounder(value: number, further: readonly number[] = []): number[] {
  const sign = Math.sign(value);
  const options = [
    0,
    sign,
    -sign,
    2 * sign,
    sign / 2,
    Math.round(value),
    Math.trunc(value / 2),
    Math.round(4 * value) / 4,
    ...further,
  ];
  options.push(
    ...[1, 2, 3].flatMap((digits) => [roundToDigits(value, digits), sign * roundUpToDigits(Math.abs(value), digits)]),
  );
  return [...new Set(options.map((option) => option + 0))]
    .filter((option) => numberCost(option) < numberCost(value))
    .sort((a, b) => numberCost(a) - numberCost(b));
}
