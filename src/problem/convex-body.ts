import { ActiveSet, type Row } from "../numeric/active-set.js";
import { solveInSpan, span } from "../numeric/matrix.js";
import { gaugeError, SOLUTION_TOLERANCE } from "../numeric/rounding.js";
import { addScaled, axis, between, distance, dot, norm, setScaled, type Vector } from "../numeric/vector.js";
import type { Side } from "./instance.js";
import { type CurvedPiece, isCurved, type Piece } from "./pieces.js";
import type { Problem } from "./problem.js";

export interface SidedPiece {
  side: Side;
  piece: Piece;
}

/** lower ≤ distance ≤ upper. There is a point of the set within `error` of `point`. */
export interface Bracket {
  lower: number;
  upper: number;
  point: Vector | undefined;
  error: number;
}

/** ⟨normal, x⟩ ≤ offset holds on the body. The search aims at `bound`, a little inside. */
interface Cut extends Row {
  offset: number;
  /** How much pulling the piece back through A and normalising it magnifies rounding. */
  noise: number;
  /** The length of the normal before it was normalised. */
  length: number;
  equality: boolean;
  curved: (SidedPiece & { piece: CurvedPiece; weight: number }) | undefined;
}

const MOST_LINEARISATIONS = 48;

/**
 * Brackets the distance to an intersection of pieces, by sequential quadratic programming on its cuts.
 *
 * Neither end trusts the search. The lower end is weak duality: for multipliers y ≥ 0 on valid cuts, the distance is at
 * least Σ y (⟨a, x⟩ − b) / ‖Σ y a‖. The upper end is the distance to a point that satisfies every inequality with more
 * than rounding to spare, and with enough more to be moved exactly onto the equalities.
 */
export class ConvexBody {
  private readonly cuts: Cut[] = [];
  private readonly curvedCuts: Cut[] = [];
  private readonly search: ActiveSet;
  private readonly frobenius: number;
  /** Distance to the equalities for each unit of rounding in their residuals. */
  private spread = 0;
  /** False once the body has proved too thin to hold a certified point. */
  private certifiable = true;
  /** True once the body has proved to be a tangency at the known solution. */
  private tangent = false;
  /** The rounding of a cut with noise 1, for the query under way. */
  private rounding = 0;
  private previous: { x: Vector; point: Vector } | undefined;

  constructor(
    private readonly problem: Problem,
    pieces: readonly SidedPiece[],
  ) {
    this.search = new ActiveSet(problem.n);
    this.frobenius = problem.A.frobeniusNorm();
    for (const { side, piece } of pieces) {
      if (isCurved(piece)) {
        this.curvedCuts.push(this.addCut(false, { side, piece, weight: 0 }));
        continue;
      }
      const cut = this.addCut(piece.equality === true, undefined);
      this.pullBack(cut, side, piece.normal, piece.offset);
      if (!cut.equality) continue;
      const opposite = piece.normal.map((entry) => -entry);
      this.pullBack(this.addCut(true, undefined), side, opposite, -piece.offset);
    }
    this.measureSpread();
  }

  bracket(x: Vector): Bracket {
    let size = norm(x) + 2 * this.problem.size;
    for (let attempt = 0; ; attempt++) {
      this.rounding = gaugeError(this.problem.n, this.problem.m, size);
      const bracket = this.locate(x);
      // With no known solution to give the scale, the rounding is that of the point which the search came to.
      const reached = norm(bracket.point ?? this.search.point);
      if (this.problem.solution !== undefined || !(reached > size) || attempt === 3) return bracket;
      size = 2 * reached;
    }
  }

  private addCut(equality: boolean, curved: Cut["curved"]): Cut {
    const normal = new Float64Array(this.problem.n);
    const cut = { normal, bound: 0.5, tolerance: 0.5, offset: 0.5, noise: 0.5, length: 0.5, equality, curved };
    this.cuts.push(cut);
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
    const equalities = this.cuts.filter((cut) => cut.equality && cut.offset < Infinity);
    if (equalities.length === 0) return;
    const spanned = span(equalities.map((cut) => cut.normal));
    this.spread = 0;
    for (const i of spanned.independent) {
      this.spread += Math.hypot(...solveInSpan(spanned, axis(equalities.length, i, equalities[i].noise)));
    }
  }

  /** How far a certified point may be from the equalities: each residual is within 2 roundings, and is off by 1 more. */
  private get repair(): number {
    return 3 * this.rounding * this.spread;
  }

  /** What an inequality must have to spare. */
  private margin(cut: Cut): number {
    return cut.tolerance + this.repair * (cut.curved === undefined ? 1 : cut.noise);
  }

  /** Takes the cuts of the curved pieces at p, and tells whether p is certified. */
  private cutAt(p: Vector): boolean {
    const image = this.curvedCuts.some((cut) => cut.curved?.side === "g") ? this.problem.A.apply(p) : p;
    let certified = this.certifiable;
    for (const cut of this.cuts) {
      if (cut.curved !== undefined) {
        const { side, piece } = cut.curved;
        const normal = new Float64Array(this.problem[side].dimension);
        this.pullBack(cut, side, normal, piece.cut(side === "g" ? image : p, normal));
      }
      cut.tolerance = this.rounding * cut.noise;
      const margin = cut.equality ? -2 * cut.tolerance : this.margin(cut);
      cut.bound = cut.offset - margin - 2 * cut.tolerance;
      if (certified && !(dot(cut.normal, p) <= cut.offset - margin)) certified = false;
    }
    return certified;
  }

  private locate(x: Vector): Bracket {
    const { search, previous } = this;
    const best: Bracket = { lower: 0, upper: Infinity, point: undefined, error: 0 };
    if (this.cutAt(x)) return this.improve(best, x, x);
    if (this.tangent && this.boundFromSolution(best, x)) return best;
    let from = x;
    // Along a trace the last answer is nearly this one, which saves most of the rounds.
    if (previous !== undefined && distance(x, previous.x) < distance(previous.x, previous.point)) {
      from = previous.point;
      this.cutAt(from);
    } else for (const { curved } of this.curvedCuts) if (curved) curved.weight = 0;
    this.previous = undefined;

    for (let round = 0; round < MOST_LINEARISATIONS + this.cuts.length; round++) {
      this.aim(x, from);
      const status = search.solve(this.cuts);
      const { lower, cost } = this.dualBound(x);
      best.lower = Math.max(best.lower, lower);
      if (status === "infeasible" && lower <= 0 && this.promoteToEqualities()) {
        this.cutAt(from);
        continue;
      }
      if (status !== "solved") break;
      this.weighCurvedCuts();
      const stride = distance(from, search.point);
      from = search.point.slice();
      const certified = this.cutAt(from);
      if (certified) this.improve(best, x, from);
      // Aiming inside a body that has no inside, the search would wander at the scale of its own margins.
      if (this.curvedCuts.length === 0 || (!certified && stride <= 4 * cost)) break;
      if (best.upper - best.lower <= 1e-10 * best.lower + 4 * cost + 2 * this.repair) {
        this.previous = { x, point: from };
        break;
      }
    }
    if (best.point !== undefined) return best;
    if (this.curvedCuts.length > 0) this.tangent = this.boundFromSolution(best, x);
    return this.retreat(best, x, from);
  }

  /**
   * For a tangency, where the known solution z is the nearest one and multipliers do not exist. Cuts taken a little way
   * from z towards x leave a thin wedge that points at x. Rounding and the wedge's own length balance when that way is
   * about the square root of the rounding. True if the bound shows that z is as good as the nearest.
   */
  private boundFromSolution(best: Bracket, x: Vector): boolean {
    const { solution, size } = this.problem;
    if (solution === undefined) return false;
    const way = 2 * Math.sqrt(this.rounding * size);
    const length = distance(x, solution);
    this.cutAt(between(solution, x, Math.min(1, way / length)));
    this.search.aimAt(x);
    this.search.solve(this.cuts);
    best.lower = Math.max(best.lower, this.dualBound(x).lower);
    this.cutAt(x);
    return best.lower >= length - 64 * way;
  }

  private improve(best: Bracket, x: Vector, point: Vector): Bracket {
    const error = this.repair;
    const upper = distance(x, point) + error + (point === x ? 0 : this.rounding);
    return upper < best.upper ? Object.assign(best, { upper, point, error }) : best;
  }

  /** Looks for a certified point between one that is nearly feasible and the known solution. */
  private retreat(best: Bracket, x: Vector, from: Vector): Bracket {
    const { solution } = this.problem;
    for (let share = 2 ** -40; solution !== undefined && share < 1; share *= 16) {
      const point = between(from, solution, share);
      if (this.cutAt(point)) return this.improve(best, x, point);
    }
    return best;
  }

  private aim(x: Vector, from: Vector): void {
    const { A, n, m } = this.problem;
    let H: Float64Array | undefined;
    let imageH: Float64Array | undefined;
    for (const { curved } of this.curvedCuts) {
      if (curved === undefined || curved.weight === 0) continue;
      H ??= new Float64Array(n * n);
      if (curved.side === "f") curved.piece.addCurvature(from, curved.weight, H);
      else {
        imageH ??= new Float64Array(m * m);
        curved.piece.addCurvature(A.apply(from), curved.weight, imageH);
      }
    }
    if (H === undefined) {
      this.search.aimAt(x);
      return;
    }
    if (imageH !== undefined) A.addCongruence(imageH, H);
    for (let i = 0; i < n; i++) H[i * n + i] += 1;
    this.search.aimWithMetric(x, from, H);
  }

  private weighCurvedCuts(): void {
    const { active, multipliers } = this.search;
    for (const { curved } of this.curvedCuts) if (curved) curved.weight = 0;
    for (let k = 0; k < active.length; k++) {
      const { curved, length } = this.cuts[active[k]];
      if (curved) curved.weight = multipliers[k] / length;
    }
  }

  /** `cost` is the part of the gap that aiming inside accounts for, which no further round can close. */
  private dualBound(x: Vector): { lower: number; cost: number } {
    const { active, multipliers } = this.search;
    const combined = new Float64Array(x.length);
    let excess = 0;
    let cost = 0;
    let noise = 0;
    for (let k = 0; k < active.length; k++) {
      const cut = this.cuts[active[k]];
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

  /**
   * Inequalities whose normals cancel, and which leave no room between them, hold with equality on the whole body.
   * With a curved cut among them the body is a tangency, and only the known solution is certain to be in it.
   */
  private promoteToEqualities(): boolean {
    const { active, multipliers } = this.search;
    const { solution, size } = this.problem;
    const largest = Math.max(...multipliers);
    const pinched = active.filter((_, k) => multipliers[k] > SOLUTION_TOLERANCE * largest).map((i) => this.cuts[i]);
    if (pinched.some((cut) => cut.curved !== undefined) || pinched.every((cut) => cut.equality)) return false;
    for (const cut of pinched) {
      cut.equality = true;
      if (solution && cut.offset - dot(cut.normal, solution) > SOLUTION_TOLERANCE * size) this.certifiable = false;
    }
    this.measureSpread();
    return true;
  }
}
