import type { Problem } from "../geometry/problem.js";
import { type Instance, SIDES, type Side } from "../model/instance.js";
import { isSparse, shapeOf } from "../model/matrix-data.js";
import { difference, norm, range, type Vector } from "../numeric/vector.js";
import { centredAt, withoutCoordinates } from "./geometry.js";
import { mapNumbers } from "./numbers.js";

/** Edits that remove much of a large problem at once. Removing parts singly would cost a full-size run for each. */

/** Up to this many coordinates or constraints are few enough to remove one by one. */
export const FEW = 16;

/** About how many numbers an instance holds. */
export function bulkOf({ A, f = [], g = [] }: Instance): number {
  const [m, n] = shapeOf(A);
  return (isSparse(A) ? A.values.length : m * n) + (f.length + 2) * n + g.length * m;
}

/** The indices of the `count` largest. */
function largest(values: ArrayLike<number>, count: number): Set<number> {
  const order = range(values.length).sort((i, j) => values[j] - values[i]);
  return new Set(order.slice(0, count));
}

/** The problem with its solution moved to the origin, so that setting coordinates to 0 keeps a solution. */
function centred(problem: Problem): Instance {
  const { instance, solution, size } = problem;
  const moved = solution && norm(solution) > 0 ? centredAt(problem, solution) : undefined;
  if (moved === undefined) return instance;
  // What is left of an equation's right side is rounding, which would make the few rows of a slice inconsistent.
  const cleared = <T>(data: T, scale: number): T =>
    mapNumbers(data, (value) => (Math.abs(value) < 1e-13 * scale ? 0 : value));
  return { ...moved, X: cleared(moved.X, size), f: cleared(moved.f, size), g: cleared(moved.g, size * problem.normA) };
}

/** The `count` constraints most violated at a point, and the coordinates in which it is farthest from the solution. */
function core(problem: Problem, base: Instance, point: Vector, count: number): Instance {
  const gap = difference(point, problem.neighbourhood.center);
  const columns = largest(gap.map(Math.abs), count);
  const rows = largest(problem.A.apply(gap.map((entry, i) => (columns.has(i) ? entry : 0))).map(Math.abs), count);
  const worst = (side: Side): Instance[Side] => {
    const kept = largest(problem.values(side, point), count);
    return base[side]?.filter((_, i) => kept.has(i));
  };
  const narrow = withoutCoordinates({ ...base, f: worst("f"), g: worst("g") }, "f", (i) => !columns.has(i));
  return withoutCoordinates(narrow, "g", (j) => !rows.has(j));
}

/** Ever larger subproblems around the point of a failure. Most faults show on the first, which is very cheap to run. */
export function* cores(problem: Problem, point: Vector): Generator<Instance> {
  const most = Math.max(problem.n, problem.m, problem.W);
  if (most <= FEW) return;
  const base = centred(problem);
  for (let count = 2; count < most / 2; count *= 4) yield core(problem, base, point, count);
}

/** The problem less a half of its constraints or coordinates, then less a quarter, and so on. */
export function* withoutBatches(problem: Problem): Generator<Instance> {
  const base = Math.max(problem.n, problem.m) > FEW ? centred(problem) : problem.instance;
  for (let parts = 2; parts <= FEW; parts *= 2) {
    for (const part of range(parts)) {
      const inPart = (count: number) => (i: number) => Math.floor((i * parts) / count) === part;
      for (const side of SIDES) {
        const { count, dimension } = problem[side];
        const isDropped = inPart(count);
        if (count > FEW) yield { ...problem.instance, [side]: problem.instance[side]?.filter((_, i) => !isDropped(i)) };
        if (dimension > FEW) yield withoutCoordinates(base, side, inPart(dimension));
      }
    }
  }
}
