import { axis, type Vector } from "../numeric/vector.js";

/** ⟨normal, y⟩ ≤ offset, or = offset. */
export interface LinearPiece {
  normal: Vector;
  offset: number;
  equality?: boolean;
}

/**
 * sign · y[index] ≤ offset, or = offset. It stores no normal, so a box of any size is cheap to describe. Reading
 * `normal` makes one: where the dimension may be large, use `index` and `sign`.
 */
export class AxisPiece implements LinearPiece {
  constructor(
    private readonly dimension: number,
    readonly index: number,
    readonly sign: 1 | -1,
    readonly offset: number,
    readonly equality = false,
  ) {}

  get normal(): Vector {
    return axis(this.dimension, this.index, this.sign);
  }
}

/** A curved convex set, known through its supporting half-spaces. */
export interface CurvedPiece {
  /**
   * Writes a normal and returns an offset such that ⟨normal, ·⟩ ≤ offset on the whole set, and y is in the set
   * exactly when it satisfies this too.
   */
  cut(y: Vector, normal: Vector): number;
  /** Adds weight times a positive semidefinite estimate of the cut's derivative at y. It affects speed only. */
  addCurvature?(y: Vector, weight: number, hessian: Float64Array): void;
  /** True for a polytope with too many facets to list. Each cut is a facet and is worth keeping. It has no curvature. */
  readonly faceted?: boolean;
  /** Moves y to its nearest point in the set, where that has a formula. */
  project?(y: Vector): void;
}

/** A convex set is described to the distance bracket as an intersection of pieces. */
export type Piece = LinearPiece | CurvedPiece;

export function isCurved(piece: Piece): piece is CurvedPiece {
  return "cut" in piece;
}

/** Where a modulus is wanted: a ball, or its slice along orthonormal `directions`. */
export interface Region {
  center: Vector;
  radius: number;
  directions?: readonly Vector[];
}

/** A lower bound of the form scale · t^order. */
export interface Growth {
  order: number;
  scale: number;
}

/** A bound that holds for t in [0, 1] wherever any one of several does. */
export function weakestGrowth(growths: readonly (Growth | undefined)[]): Growth | undefined {
  let weakest: Growth | undefined;
  for (const growth of growths) {
    if (growth === undefined) return undefined;
    weakest = {
      order: Math.max(growth.order, weakest?.order ?? 0),
      scale: Math.min(growth.scale, weakest?.scale ?? Infinity),
    };
  }
  return weakest;
}
