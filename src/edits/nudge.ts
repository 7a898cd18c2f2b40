import { Problem } from "../geometry/problem.js";
import type { Case } from "../model/case.js";
import type { Constraint } from "../model/instance.js";
import { mapEntries } from "../model/matrix-data.js";
import { seededRandom } from "../numeric/random.js";

/** The fields that can change a little without changing the kind of a constraint. */
const PERTURBED_FIELDS = new Set(["normal", "offset", "center", "radius", "slope", "intercept", "mean", "floor"]);

/**
 * Imitates another implementation's rounding. The data change by a relative amount up to `share`, and the start by that
 * share of the problem's size. The opposite share with the same seed gives the opposite changes.
 */
export function nudged(testCase: Case, share: number, { size }: Problem, seed: number): [Case, Problem] {
  const random = seededRandom("nudge", seed);
  const change = (): number => share * (2 * random() - 1);
  const scaled = (value: number): number => value * (1 + change());
  const walk = <T>(data: T, key = ""): T => {
    if (Array.isArray(data)) return data.map((item) => walk(item, key)) as T;
    if (typeof data === "object" && data !== null)
      return Object.fromEntries(Object.entries(data).map(([name, value]) => [name, walk(value, name)])) as T;
    if (typeof data !== "number") return data;
    // Bounds only widen, since two may be equal.
    const outward = { lower: -1, upper: 1 }[key];
    if (outward !== undefined) return (data + outward * Math.abs(data) * (Math.abs(share) + change())) as T;
    return PERTURBED_FIELDS.has(key) ? (scaled(data) as T) : data;
  };
  const { A, f = [], g = [] } = testCase.instance;
  const start = testCase.start.map((entry) => entry + size * change());
  const [nearF, nearG] = walk<Constraint[][]>([f, g]);
  const instance = { ...testCase.instance, A: mapEntries(A, scaled), f: nearF, g: nearG, start };
  return [{ ...testCase, start, instance }, new Problem(instance, start)];
}
