import type { ConvexSet } from "../model/instance.js";
import {
  type Precise,
  precise,
  preciseDifference,
  preciseDot,
  preciseMax,
  preciseNorm,
  preciseSum,
  preciseVector,
  ZERO,
} from "../numeric/precise.js";
import { span } from "../numeric/span.js";
import { toVector } from "../numeric/vector.js";

function bandDistance(normal: number[], lower: number, upper: number, y: Precise[]): Precise {
  const a = preciseVector(normal);
  const along = preciseDot(a, y);
  return preciseMax([along.minus(precise(upper)), precise(lower).minus(along)]).div(preciseNorm(a));
}

/** Gram–Schmidt on the rows, carrying each row's residual along. */
function affineDistance(normals: number[][], offsets: number[], y: Precise[]): Precise {
  const done: { unit: Precise[]; residual: Precise }[] = [];
  for (const i of span(normals.map(toVector)).independent) {
    let row = preciseVector(normals[i]);
    let residual = preciseDot(row, y).minus(precise(offsets[i]));
    for (const earlier of done) {
      const along = preciseDot(row, earlier.unit);
      row = row.map((entry, j) => entry.minus(along.times(earlier.unit[j])));
      residual = residual.minus(along.times(earlier.residual));
    }
    const length = preciseNorm(row);
    done.push({ unit: row.map((entry) => entry.div(length)), residual: residual.div(length) });
  }
  return preciseNorm(done.map(({ residual }) => residual));
}

/** The signed distance at 50 digits. It shares no code with the double version, so each tests the other. */
export function preciseSignedDistance(set: ConvexSet, y: Precise[]): Precise {
  switch (set.kind) {
    case "space":
      return ZERO;
    case "halfspace":
      return bandDistance(set.normal, -Infinity, set.offset, y);
    case "hyperplane":
      return bandDistance(set.normal, set.offset, set.offset, y);
    case "slab":
      return bandDistance(set.normal, set.lower, set.upper, y);
    case "ball":
      return preciseNorm(preciseDifference(y, preciseVector(set.center))).minus(precise(set.radius));
    case "box": {
      const gaps = y.map((entry, i) =>
        preciseMax([entry.minus(precise(set.upper[i] ?? Infinity)), precise(set.lower[i] ?? -Infinity).minus(entry)]),
      );
      const largest = preciseMax(gaps);
      if (!largest.isFinite()) return ZERO;
      return largest.gt(0) ? preciseNorm(gaps.filter((gap) => gap.gt(0))) : largest;
    }
    case "affine":
      return affineDistance(set.normals, set.offsets, y);
    case "simplex": {
      const descending = y.toSorted((a, b) => b.cmp(a));
      const total = precise(set.total ?? 1);
      const shift = preciseMax(y.map((_, k) => preciseSum([total.neg(), ...descending.slice(0, k + 1)]).div(k + 1)));
      return preciseNorm(y.map((entry) => (entry.gt(shift) ? shift : entry)));
    }
  }
}
