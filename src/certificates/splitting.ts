import { DistanceFunction } from "../geometry/functions/distance.js";
import { isCurved, type Piece } from "../geometry/pieces.js";
import type { Problem } from "../geometry/problem.js";
import { SIDES, type Side } from "../model/instance.js";
import type { Effort } from "../numeric/effort.js";
import { gaugeError } from "../numeric/rounding.js";
import { addScaled, difference, distance, dot, norm, type Vector } from "../numeric/vector.js";

/** A convex set that contains the feasible set of one constraint, and is easy to project onto. */
export interface Block {
  side: Side;
  /** Moves y to its nearest point in the set, or in a half-space that contains the set. */
  project(y: Vector): void;
}

function projection(piece: Piece): Block["project"] {
  if (isCurved(piece) && piece.project !== undefined) return piece.project.bind(piece);
  return (y) => {
    const normal = isCurved(piece) ? new Float64Array(y.length) : piece.normal;
    const excess = -(isCurved(piece) ? piece.cut(y, normal) : piece.offset) + dot(normal, y);
    const square = dot(normal, normal);
    if (square > 0 && (excess > 0 || (!isCurved(piece) && piece.equality))) addScaled(y, -excess / square, normal);
  };
}

/** The blocks of every f and g that has a convex description. */
export function blocksOf(problem: Problem): Block[] {
  return SIDES.flatMap((side) =>
    problem[side].functions.flatMap((constraint): Block[] => {
      if (side === "g" && problem.normA === 0) return [];
      if (constraint instanceof DistanceFunction) return [{ side, project: (y) => constraint.shape.project(y) }];
      const branches = constraint.branches();
      return branches?.length === 1 ? branches[0].map((piece) => ({ side, project: projection(piece) })) : [];
    }),
  );
}

/** A projection may sort the coordinates, which takes as long as this many multiplications for each coordinate. */
const PROJECTION_COST = 64;

/** The work of projecting onto X and each block once, with a product by A and by Aᵀ. */
export function sweepCost({ A, n, m, f, g }: Problem): number {
  return 2 * (g.count > 0 ? A.entries : 0) + PROJECTION_COST * (n * (1 + f.count) + m * g.count);
}

/** For each z in S, ⟨normal, origin − z⟩ ≥ excess − doubt · ‖origin − z‖. */
interface Separation {
  origin: Vector;
  normal: Vector;
  excess: number;
  doubt: number;
}

/**
 * Approaches the point of S nearest to x with projections and products alone, in memory linear in the data: the
 * accelerated proximal gradient method on the dual problem. Each multiplier is normal to its block at a point of it,
 * so however early it stops, their sum is the normal of a half-space that contains S.
 */
export class Splitting {
  private readonly blocks: Block[];
  /** For each block: its multiplier, the one before, and the point at which it is normal. */
  private multipliers: Vector[];
  private earlier: Vector[];
  private readonly feet: Vector[];
  private readonly steps: Record<Side, number>;
  private separation: Separation | undefined;
  /** The last estimate of the nearest point. It is in X. */
  point: Vector;

  constructor(
    private readonly problem: Problem,
    private readonly effort: Effort,
  ) {
    this.blocks = blocksOf(problem);
    const zeros = (): Vector[] => this.blocks.map(({ side }) => new Float64Array(problem[side].dimension));
    [this.multipliers, this.earlier, this.feet] = [zeros(), zeros(), zeros()];
    this.steps = { f: 1 / this.blocks.length, g: 1 / (this.blocks.length * problem.normA ** 2) };
    this.point = problem.start;
  }

  /** Makes up to `sweeps` sweeps for x, from the last multipliers if x is near the last point asked about. */
  approach(x: Vector, sweeps: number): void {
    const last = this.separation?.origin;
    if (last !== undefined && distance(x, last) > distance(last, this.point))
      for (const multiplier of this.multipliers) multiplier.fill(0);
    const settled = gaugeError(0, 0, norm(x) + this.problem.size);
    for (let sweep = 0, run = 0; sweep < sweeps; sweep++) {
      const { change, turned } = this.sweep(x, run / (run + 3));
      run = turned ? 0 : run + 1;
      this.effort.spend(sweepCost(this.problem));
      if (change <= settled) break;
    }
    this.separate(x);
  }

  /** A lower bound on d_S(x) from the last half-space, wherever that was found. */
  lowerBound(x: Vector): number {
    if (this.separation === undefined) return 0;
    const { origin, normal, excess, doubt } = this.separation;
    const shift = difference(x, origin);
    const bound = (excess + dot(normal, shift) - 2 * doubt * norm(shift)) / (norm(normal) + doubt);
    return Math.max(0, bound || 0);
  }

  /** x less the sum of the multipliers, each carried back to the space of x. */
  private pulled(x: Vector, multipliers: readonly Vector[]): Vector {
    const point = x.slice();
    let image: Vector | undefined;
    this.blocks.forEach(({ side }, b) => {
      if (side === "g") image ??= new Float64Array(this.problem.m);
      addScaled(side === "g" ? (image as Vector) : point, -1, multipliers[b]);
    });
    if (image !== undefined) addScaled(point, 1, this.problem.A.applyTransposed(image));
    return point;
  }

  /** `turned` says that the step went against the momentum, which is then best dropped (O'Donoghue and Candès). */
  private sweep(x: Vector, momentum: number): { change: number; turned: boolean } {
    const { problem, multipliers, earlier: next } = this;
    next.forEach((ahead, b) => {
      const now = multipliers[b];
      for (let i = 0; i < ahead.length; i++) ahead[i] = now[i] + momentum * (now[i] - ahead[i]);
    });
    const point = this.pulled(x, next);
    problem.X.project(point);
    const at = { f: point, g: problem.g.count > 0 ? problem.A.apply(point) : point };
    let change = 0;
    let agreement = 0;
    this.blocks.forEach(({ side, project }, b) => {
      const [y, step, ahead, now, foot] = [at[side], this.steps[side], next[b], multipliers[b], this.feet[b]];
      for (let i = 0; i < y.length; i++) foot[i] = y[i] + ahead[i] / step;
      project(foot);
      for (let i = 0; i < y.length; i++) {
        const multiplier = step * (y[i] + ahead[i] / step - foot[i]);
        change += (multiplier - ahead[i]) ** 2 / step;
        agreement += ((multiplier - ahead[i]) * (multiplier - now[i])) / step;
        ahead[i] = multiplier;
      }
    });
    [this.multipliers, this.earlier] = [next, multipliers];
    return { change: Math.sqrt(change), turned: agreement < 0 };
  }

  /**
   * Sums the blocks' half-spaces. Let u = t (w − p), where p is within e of the projection of w. Then every y in the
   * block has ⟨u, y − p⟩ ≤ e (‖u‖ + t ‖y − p‖ + t e), and ‖y − p‖ grows with the distance from x no faster than ‖A‖.
   */
  private separate(x: Vector): void {
    const { problem } = this;
    const frobenius = problem.A.frobeniusNorm();
    const { n, m, normA, condition } = problem;
    const outside = this.pulled(x, this.multipliers);
    this.point = problem.X.nearest(outside);
    const lengths = norm(x) + 2 * problem.size;
    const at = { f: x, g: problem.g.count > 0 ? problem.A.apply(x) : x };
    let excess = 0;
    let doubt = 0;
    const include = (side: Side, multiplier: Vector, foot: Vector, step: number): void => {
      const length = norm(multiplier);
      if (length === 0) return;
      const spread = side === "g" ? frobenius : 1;
      const error = condition * gaugeError(n, m, spread * lengths + norm(foot) + length / step);
      const way = difference(at[side], foot);
      excess += dot(multiplier, way) - error * (3 * length + step * (norm(way) + error));
      doubt += error * step * (side === "g" ? normA : 1) + gaugeError(n, m + this.blocks.length, spread * length);
    };
    include("f", difference(outside, this.point), this.point, 1);
    this.blocks.forEach(({ side }, b) => {
      include(side, this.multipliers[b], this.feet[b], this.steps[side]);
    });
    doubt += gaugeError(0, this.blocks.length, lengths);
    this.separation = { origin: x, normal: difference(x, this.point), excess, doubt };
    this.effort.spend(sweepCost(problem));
  }
}
