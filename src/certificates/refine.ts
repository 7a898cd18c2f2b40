import { AxisPiece } from "../geometry/pieces.js";
import type { Problem } from "../geometry/problem.js";
import { ActiveSet, type Row } from "../numeric/active-set.js";
import type { Effort } from "../numeric/effort.js";
import { gaugeError } from "../numeric/rounding.js";
import { norm, setScaled, type Vector } from "../numeric/vector.js";
import { conditionsOf, Faces } from "./faces.js";
import { isSolution } from "./membership.js";

/** At a tangency each round only halves the distance, and 26 halvings are needed. */
const MOST_ROUNDS = 64;
const MOST_DEAD_ENDS = 4;

/** What the faces at x ask of a correction. Each may be missed by `leeway` times its rounding, and a quarter more. */
function demands(problem: Problem, x: Vector, leeway: number): Row[] {
  const faces = new Faces(problem, x);
  const rows: Row[] = [];
  for (const condition of conditionsOf(problem)) {
    for (const face of faces.of(condition)) {
      const own = face.normal instanceof AxisPiece ? face.normal.normal : face.normal;
      const pulled = condition.side === "g" ? problem.A.applyTransposed(own) : own;
      const length = norm(pulled);
      // What is left of a normal that A annuls is noise, and following it would lead anywhere.
      if (!(length > gaugeError(problem.n, problem.m, faces.gain(condition.side, face)))) continue;
      const tolerance = face.tolerance / length;
      for (const sign of face.equality ? [1, -1] : [1]) {
        const normal = new Float64Array(problem.n);
        setScaled(normal, sign / length, pulled);
        const bound = leeway * tolerance - (sign * face.excess) / length;
        rows.push({ normal, bound, tolerance: tolerance / 4, axis: -1, opposite: -1 });
      }
    }
  }
  return rows;
}

/**
 * Iterative refinement: the least correction that meets the faces at x, until x is a solution. It is solved for on its
 * own, so its rounding goes with its size and not with that of x. Undefined if that leads to no solution.
 */
export function refine(problem: Problem, from: Vector, effort: Effort): Vector | undefined {
  if (isSolution(problem, from)) return from;
  const search = new ActiveSet(problem.n, effort);
  const x = from.slice();
  for (let round = 0, deadEnds = 0; round < MOST_ROUNDS && deadEnds < MOST_DEAD_ENDS && !effort.isSpent; round++) {
    search.aimAt(new Float64Array(problem.n));
    // More equations than unknowns cannot all be met exactly.
    if (search.solve(demands(problem, x, deadEnds > 0 ? 0.5 : 0)) !== "solved") deadEnds++;
    const noise = gaugeError(problem.n, 0, norm(search.point));
    for (let i = 0; i < x.length; i++) {
      if (search.point[i] === 0) continue;
      x[i] += search.point[i];
      if (Math.abs(x[i]) <= noise) x[i] = 0;
    }
    if (isSolution(problem, x)) return x;
  }
  return undefined;
}
