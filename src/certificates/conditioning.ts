import { AxisPiece, isCurved } from "../geometry/pieces.js";
import type { Problem } from "../geometry/problem.js";
import { isSparse } from "../model/matrix-data.js";
import { CASE_EFFORT } from "../numeric/effort.js";
import { conditionOf, spanByPivoting } from "../numeric/span.js";
import { RANK_THRESHOLD } from "../numeric/spectrum.js";
import { norm } from "../numeric/vector.js";
import { conditionsOf, rowLength } from "./faces.js";

/**
 * Methods other than Algorithm 3.1 may divide by ‖Aᵀ normal‖ or by a singular value, where it multiplies by λ. Those
 * for a sparse A do not factorise it, and the rounding of a product with one row goes with that row alone.
 */
export function conditionOfA({ instance, spectrum, A, normA, g }: Problem): number {
  const sparse = isSparse(instance.A);
  const gains = sparse ? [] : spectrum.slice();
  for (const piece of g.functions.flatMap((constraint) => constraint.branches()?.flat() ?? [])) {
    if (isCurved(piece)) continue;
    if (!(piece instanceof AxisPiece)) gains.push(norm(A.applyTransposed(piece.normal)) / norm(piece.normal));
    else if (!sparse) gains.push(rowLength(A, piece.index));
  }
  return gains.reduce((worst, gain) => (gain > RANK_THRESHOLD * normA ? Math.max(worst, normA / gain) : worst), 1);
}

/** What rounding is multiplied by in solving all the equations at once; 1 where they are too many to factorise. */
export function conditionOfEquations(problem: Problem): number {
  const equations = conditionsOf(problem).flatMap(({ side, constraint }) =>
    (constraint.branches()?.flat() ?? []).flatMap((piece) =>
      !isCurved(piece) && piece.equality ? [{ side, piece }] : [],
    ),
  );
  const [count, { n, m, A }] = [equations.length, problem];
  if (count < 2 || count * Math.max(n, m) * Math.min(count, n) > CASE_EFFORT) return 1;
  const normals = equations.map(({ side, piece }) => (side === "g" ? A.applyTransposed(piece.normal) : piece.normal));
  return conditionOf(normals, spanByPivoting(normals));
}
