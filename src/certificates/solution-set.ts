import { intersectBranches, MOST_BRANCHES } from "../geometry/functions/combined.js";
import type { ConstraintFunction } from "../geometry/functions/constraint-function.js";
import type { Problem } from "../geometry/problem.js";
import { SIDES, type Side } from "../model/instance.js";
import { CONSTANT_TOLERANCE, gaugeError } from "../numeric/rounding.js";
import { between, distance, moved, norm, type Vector } from "../numeric/vector.js";
import { type Bracket, ConvexBody } from "./convex-body.js";
import type { SidedPiece } from "./cuts.js";
import { isSolution, worstGap } from "./membership.js";

/** A point within `error` of a solution. */
export interface Witness {
  point: Vector;
  error: number;
}

/** A lower bound this many times the problem's own lengths is a proof that S is empty, blurred only by rounding. */
const EMPTY_BEYOND = 2 ** 24;

/** The solution set S, and distances to it. It never looks at a solver. */
export class SolutionSet {
  /** False when the instance's `solution` is not one. It then stands in for S, so that consistency can be dropped. */
  readonly consistent: boolean;
  readonly known: Witness | undefined;
  private readonly convex: boolean;
  private parts: { bodies: ConvexBody[]; opaque: { side: Side; constraint: ConstraintFunction }[] } | undefined;

  constructor(private readonly problem: Problem) {
    const { solution, f, g } = problem;
    const gap = solution === undefined ? 0 : worstGap(problem, solution).gap;
    this.consistent = solution === undefined || isSolution(problem, solution, gap);
    this.known = solution && { point: solution, error: this.consistent ? gap : 0 };
    this.convex = [...f.functions, ...g.functions].every((constraint) => constraint.quasiConvex);
  }

  /** S is a union of convex bodies (one, if it is convex), less what the opaque constraints cut off. */
  private describe(): NonNullable<SolutionSet["parts"]> {
    const { problem } = this;
    const opaque: { side: Side; constraint: ConstraintFunction }[] = [];
    const unions: SidedPiece[][][] = [[problem.X.pieces().map((piece) => ({ side: "f", piece }))]];
    let branchCount = 1;
    for (const side of SIDES) {
      for (const constraint of problem[side].functions) {
        const union = constraint.branches();
        if (union === undefined || branchCount * union.length > MOST_BRANCHES) opaque.push({ side, constraint });
        else {
          branchCount *= union.length;
          unions.push(union.map((pieces) => pieces.map((piece) => ({ side, piece }))));
        }
      }
    }
    return { bodies: (intersectBranches(unions) ?? []).map((pieces) => new ConvexBody(problem, pieces)), opaque };
  }

  /** A certified bracket on d_S(x). Every loop in it is bounded. */
  bracket(x: Vector): Bracket {
    const { known } = this;
    const found = this.consistent ? this.search(x) : undefined;
    if (known === undefined) return found as Bracket;
    const length = distance(x, known.point);
    const upper = length * (1 + CONSTANT_TOLERANCE) + known.error;
    if (found !== undefined && found.upper <= upper) return found;
    return { lower: Math.min(found?.lower ?? length, length), upper, ...known };
  }

  private search(x: Vector): Bracket {
    this.parts ??= this.describe();
    const { bodies, opaque } = this.parts;
    let best = bodies[0].bracket(x);
    for (let i = 1; i < bodies.length; i++) {
      const other = bodies[i].bracket(x);
      best = { ...(other.upper < best.upper ? other : best), lower: Math.min(other.lower, best.lower) };
    }
    if (opaque.length === 0 || best.point === undefined) return best;
    const accepts = (p: Vector): boolean =>
      opaque.every(({ side, constraint }) => constraint.value(this.problem.argument(side, p)) <= 0);
    if (accepts(best.point)) return best;
    if (this.known === undefined || !this.convex) return { ...best, upper: Infinity, point: undefined };
    let [outside, inside] = [best.point, this.known.point];
    for (let halving = 0; halving < 40; halving++) {
      const middle = between(outside, inside, 0.5);
      if (accepts(middle)) inside = middle;
      else outside = middle;
    }
    const error = best.error + this.known.error + this.rounding(inside);
    return { lower: best.lower, upper: distance(x, inside) + error, point: inside, error };
  }

  private rounding(x: Vector): number {
    return gaugeError(this.problem.n, this.problem.m, norm(x) + this.problem.size);
  }

  /** Whether S is provably empty. */
  isEmpty(): boolean {
    const { start, size, reach } = this.problem;
    this.parts ??= this.describe();
    const lengths = norm(start) + size + reach + worstGap(this.problem, start).gap;
    const far = Math.min(EMPTY_BEYOND * lengths, 1e12 * (size + reach));
    return this.parts.bodies.every((body) => {
      const { lower, point } = body.bracket(start);
      return point === undefined && (lower > far || body.lowerBoundByCutting(start) > far);
    });
  }

  /** A solution as near to x as can be certified, and within `limit` of the known one. */
  nearest(x: Vector, limit: number, bracket: Bracket = this.bracket(x)): Witness | undefined {
    const { known } = this;
    const { point, error } = bracket;
    if (point === undefined || known === undefined) return point && { point, error };
    const length = distance(point, known.point);
    if (length <= limit) return { point, error };
    if (!this.convex) return known;
    return { point: between(known.point, point, limit / length), error: error + known.error + this.rounding(point) };
  }

  /**
   * The solution that a step from x to `next` serves worst. The fall in squared distance to z is linear in z, and is
   * least where S reaches farthest against the step, so this projects a point far back along it.
   */
  exposing(x: Vector, next: Vector, limit: number): Witness | undefined {
    const length = distance(x, next);
    return length > 0 ? this.nearest(moved(x, (-2 * limit) / length, moved(next, -1, x)), limit) : undefined;
  }
}
