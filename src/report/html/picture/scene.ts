import type { Counterexample } from "../../../engine/report.js";
import type { Point } from "./view.js";

/** The points of a counterexample that a picture marks. */
export interface Scene {
  path: Point[];
  /** Absent when the failure belongs to no step of the path. */
  badStep?: { k: number; from: Point; to: Point };
  /** The solution in the inequality, or else the instance's own. */
  z?: Point;
  /** Whether z is in the inequality, so that distances from it matter. */
  isWitness: boolean;
}

/** Beyond this the width of a view would overflow. */
const FARTHEST = 1e150;

function isDrawable(x: readonly number[]): boolean {
  return x.every((entry) => Math.abs(entry) < FARTHEST);
}

function toPoint([first, second = 0]: readonly number[]): Point {
  return [first, second];
}

/** Undefined in more than two dimensions, and for a path that left the range of numbers. */
export function sceneOf({ start, path: given, failure, instance }: Counterexample): Scene | undefined {
  const iterates = given.length > 0 ? given : [start];
  const fits = (x: readonly number[] | undefined): x is number[] => x?.length === start.length && isDrawable(x);
  if (start.length > 2 || !iterates.every(fits)) return undefined;
  const path = iterates.map(toPoint);
  const { step: k, left, witness } = failure;
  const z = [witness, instance.solution].find(fits);
  const [from, to] = path.slice(-2);
  // Step k ends at x_{k+1}. A path without that point has lost its beginning, or else the step was never taken, as
  // when a solver crashes: such a failure has no sides.
  const taken = k !== undefined && (path.length > k || (path.length < k && left !== undefined));
  return {
    path,
    badStep: taken && to !== undefined ? { k, from, to } : undefined,
    z: z && toPoint(z),
    isWitness: fits(witness),
  };
}
