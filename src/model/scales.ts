import { InputError, type Path, showValue } from "./input-error.js";
import type { Instance } from "./instance.js";

/** A range for the magnitudes of generated data. */
export interface Scales {
  min: number;
  max: number;
}

export function requireScales(scales: Scales, path: Path): void {
  const { min, max } = scales ?? {};
  if (typeof min === "number" && typeof max === "number" && min > 0 && min <= 1 && max >= 1) return;
  const given = typeof min === "number" && typeof max === "number" ? `${min}..${max}` : showValue(scales);
  throw new InputError(`must be a range of positive numbers that includes 1, such as 1e-3..1e3, got ${given}`, path);
}

/** The fields of an instance that hold indices or sizes, or that shape a function and have no magnitude. */
const NOT_DATA = ["shape", "rows", "columns", "exponent", "exponents"];

function allWithin(data: unknown, scales: Scales): boolean {
  if (typeof data === "number") return data === 0 || (Math.abs(data) >= scales.min && Math.abs(data) <= scales.max);
  if (typeof data !== "object" || data === null) return true;
  if (Array.isArray(data)) return data.every((item) => allWithin(item, scales));
  return Object.entries(data).every(([name, value]) => NOT_DATA.includes(name) || allWithin(value, scales));
}

/** Whether ‖A‖, and each number in A, in the sets and in the start, is 0 or has a magnitude within the range. */
export function isWithinScales(
  problem: { instance: Instance; start: Float64Array; normA: number },
  scales: Scales,
): boolean {
  const { A, X, f, g } = problem.instance;
  return allWithin([problem.normA, Array.from(problem.start), A, X, f, g], scales);
}
