import { type CurvedPiece, isCurved, type Piece } from "../geometry/pieces.js";
import type { Problem } from "../geometry/problem.js";
import type { Side } from "../model/instance.js";
import type { Row } from "../numeric/active-set.js";
import { gaugeError, SOLUTION_TOLERANCE } from "../numeric/rounding.js";
import { solveInSpan, span } from "../numeric/span.js";
import { addScaled, axis, dot, norm, setScaled, type Vector } from "../numeric/vector.js";

export interface SidedPiece {
  side: Side;
  piece: Piece;
}

/** A curved piece, with the multiplier that its cut last had. */
export interface Curved {
  side: Side;
  piece: CurvedPiece;
  weight: number;
}

/** ⟨normal, x⟩ ≤ offset holds on the body. The search aims at `bound`, a little inside. */
interface Cut extends Row {
  offset: number;
  /** How much pulling the piece back through A and normalising it magnifies rounding. */
  noise: number;
  /** The length of the normal before it was normalised. */
  length: number;
  equality: boolean;
  curved: Curved | undefined;
}

const MOST_KEPT = 400;

/** A combination of cuts, as the search leaves it. */
interface Combination {
  active: readonly number[];
  multipliers: readonly number[];
}

/**
 * Half-spaces that contain a convex body, and the two certificates that they give.
 *
 * The lower one is weak duality: for multipliers y ≥ 0, the distance is at least Σ y (⟨a, x⟩ − b) / ‖Σ y a‖. The upper
 * one is a point that satisfies every inequality with more than rounding to spare, and with enough more to be moved
 * exactly onto the equalities.
 */
export class Cuts {
  readonly rows: Cut[] = [];
  readonly curved: Curved[] = [];
  /** The rounding of a cut with noise 1, for the query under way. */
  rounding = 0;
  private readonly frobenius: number;
  /** Distance to the equalities for each unit of rounding in their residuals. */
  private spread = 0;
  /** False once the body has proved too thin to hold a certified point. */
  private certifiable = true;
  private kept = 0;

  constructor(
    private readonly problem: Problem,
    pieces: readonly SidedPiece[],
  ) {
    this.frobenius = problem.A.frobeniusNorm();
    for (const { side, piece } of pieces) {
      if (isCurved(piece)) {
        const curved = { side, piece, weight: 0 };
        this.curved.push(curved);
        this.add(false, curved);
        continue;
      }
      const equality = piece.equality === true;
      this.pullBack(this.add(equality, undefined), side, piece.normal, piece.offset);
      if (!equality) continue;
      const opposite = piece.normal.map((entry) => -entry);
      this.pullBack(this.add(true, undefined), side, opposite, -piece.offset);
    }
    this.measureSpread();
  }

  /** How far a certified point may be from the equalities: each residual is within 2 roundings, and is off by 1 more. */
  get repair(): number {
    return 3 * this.rounding * this.spread;
  }

  /** Takes the cuts of the curved pieces at p, and tells whether p is certified. */
  takeAt(p: Vector): boolean {
    const image = this.curved.some(({ side }) => side === "g") ? this.problem.A.apply(p) : p;
    const { repair } = this;
    let certified = this.certifiable;
    for (const cut of this.rows) {
      if (cut.curved !== undefined) {
        const { side, piece } = cut.curved;
        const normal = new Float64Array(this.problem[side].dimension);
        this.pullBack(cut, side, normal, piece.cut(side === "g" ? image : p, normal));
      }
      cut.tolerance = this.rounding * cut.noise;
      const margin = cut.equality ? -2 * cut.tolerance : cut.tolerance + repair * (cut.curved ? cut.noise : 1);
      cut.bound = cut.offset - margin - 2 * cut.tolerance;
      if (certified && !(dot(cut.normal, p) <= cut.offset - margin)) certified = false;
    }
    return certified;
  }

  /** Keeps the cuts of the curved pieces that p violates, as they stand. False if there is none, or no room for more. */
  keepViolated(p: Vector): boolean {
    const violated = this.rows.filter(
      (cut) => cut.curved !== undefined && dot(cut.normal, p) > cut.offset + cut.tolerance,
    );
    for (const cut of violated) this.rows.push({ ...cut, normal: cut.normal.slice(), curved: undefined });
    this.kept += violated.length;
    return violated.length > 0 && this.kept < MOST_KEPT;
  }

  /** `cost` is the part of the gap that aiming inside accounts for, which no further search can close. */
  dualBound(x: Vector, { active, multipliers }: Combination): { lower: number; cost: number } {
    const combined = new Float64Array(x.length);
    let excess = 0;
    let cost = 0;
    let noise = 0;
    for (let k = 0; k < active.length; k++) {
      const cut = this.rows[active[k]];
      addScaled(combined, multipliers[k], cut.normal);
      excess += multipliers[k] * (dot(cut.normal, x) - cut.offset - cut.tolerance);
      cost += multipliers[k] * (cut.offset - cut.bound + cut.tolerance);
      noise += multipliers[k] * cut.noise;
    }
    const length = norm(combined) + gaugeError(this.problem.n, this.problem.m, noise);
    return length > 0
      ? { lower: excess / length, cost: cost / length + this.rounding }
      : { lower: 0, cost: this.rounding };
  }

  /** Gives each curved piece the multiplier of its cut, or 0. */
  weigh({ active, multipliers }: Combination): void {
    for (const curved of this.curved) curved.weight = 0;
    for (let k = 0; k < active.length; k++) {
      const { curved, length } = this.rows[active[k]];
      if (curved) curved.weight = multipliers[k] / length;
    }
  }

  /**
   * Inequalities whose normals cancel, and which leave no room between them, hold with equality on the whole body.
   * False if that changes nothing, or if a curved cut is among them, which makes the body a tangency.
   */
  promoteToEqualities({ active, multipliers }: Combination): boolean {
    const { solution, size } = this.problem;
    const largest = Math.max(...multipliers);
    const pinched = active.filter((_, k) => multipliers[k] > SOLUTION_TOLERANCE * largest).map((i) => this.rows[i]);
    if (pinched.some((cut) => cut.curved !== undefined) || pinched.every((cut) => cut.equality)) return false;
    for (const cut of pinched) {
      cut.equality = true;
      if (solution && cut.offset - dot(cut.normal, solution) > SOLUTION_TOLERANCE * size) this.certifiable = false;
    }
    this.measureSpread();
    return true;
  }

  private add(equality: boolean, curved: Curved | undefined): Cut {
    const normal = new Float64Array(this.problem.n);
    const unset = Number.NaN;
    const cut = {
      normal,
      bound: unset,
      tolerance: unset,
      offset: unset,
      noise: unset,
      length: unset,
      equality,
      curved,
    };
    this.rows.push(cut);
    return cut;
  }

  /** Sets a cut from a half-space in the space of x or of Ax. */
  private pullBack(cut: Cut, side: Side, normal: Vector, offset: number): void {
    const { A, n, m, size } = this.problem;
    if (side === "g") A.applyTransposed(normal, cut.normal);
    else cut.normal.set(normal);
    cut.length = norm(cut.normal);
    const unmixed = side === "g" ? this.frobenius * norm(normal) : cut.length;
    if (cut.length > gaugeError(n, m, unmixed)) {
      setScaled(cut.normal, 1 / cut.length, cut.normal);
      cut.offset = offset / cut.length;
      cut.noise = unmixed / cut.length;
      return;
    }
    // 0 ≤ offset: true everywhere, or nowhere.
    cut.normal.fill(0);
    cut.offset = offset >= -gaugeError(n, m, unmixed * size) ? Infinity : -1 - size;
    cut.noise = 1;
    cut.length = 1;
  }

  private measureSpread(): void {
    const equalities = this.rows.filter((cut) => cut.equality && cut.offset < Infinity);
    if (equalities.length === 0) return;
    const spanned = span(equalities.map((cut) => cut.normal));
    this.spread = 0;
    for (const i of spanned.independent) {
      this.spread += Math.hypot(...solveInSpan(spanned, axis(equalities.length, i, equalities[i].noise)));
    }
  }
}
