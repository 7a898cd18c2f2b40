import type { Counterexample } from "../../../results/report.js";
import { firstOfPath } from "../../iterate-table.js";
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

/** Undefined in more than two dimensions, and for a path with coordinates too large to draw. */
export function sceneOf(counterexample: Counterexample): Scene | undefined {
  const { start, path: given, failure, instance } = counterexample;
  const iterates = given.length > 0 ? given : [start];
  const fits = (x: readonly number[] | undefined): x is number[] => x?.length === start.length && isDrawable(x);
  if (start.length > 2 || !iterates.every(fits)) return undefined;
  const path = iterates.map(toPoint);
  const { step: k, witness } = failure;
  const z = [witness, instance.solution].find(fits);
  const [from, to] = path.slice(-2);
  // Step k ends at x_{k+1}. A path lacks that point if the step was never taken, as when a solver crashes,
  // and goes on past it if the failure is that of several steps together.
  const taken = k !== undefined && firstOfPath(counterexample) + path.length - 1 === k + 1;
  return {
    path,
    badStep: taken && to !== undefined ? { k, from, to } : undefined,
    z: z && toPoint(z),
    isWitness: fits(witness),
  };
}
