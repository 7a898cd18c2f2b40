import { intersectBranches, MOST_BRANCHES } from "../geometry/functions/combined.js";
import { isCurved } from "../geometry/pieces.js";
import type { Problem } from "../geometry/problem.js";
import { Effort, SINGLE_EFFORT } from "../numeric/effort.js";
import { CONSTANT_TOLERANCE, gaugeError, HALF_THE_DIGITS } from "../numeric/rounding.js";
import { between, bisect, difference, distance, moved, norm, type Vector } from "../numeric/vector.js";
import { type Bracket, ConvexBody } from "./convex-body.js";
import type { SidedPiece } from "./cuts.js";
import { descend } from "./descent.js";
import { Estimates, type Witness } from "./estimates.js";
import { type Condition, conditionsOf } from "./faces.js";
import { isNear, worstGap } from "./membership.js";
import { type Refinement, refine } from "./refine.js";

export type { Witness };

/** A lower bound this many times the problem's own lengths is a proof that S is empty, blurred only by rounding. */
const EMPTY_BEYOND = 2 ** 24;
/** The most numbers that the cuts and the search may hold. */
const MOST_STORED = 2 ** 23;
/** The search meets the facets of an ℓ1 ball one at a time, which in more dimensions than this takes too many rounds. */
const MOST_FACETED = 24;

/** S is the union of the convex `branches`, less what is cut off by the `opaque` conditions, which are only evaluated. */
interface Description {
  branches: SidedPiece[][];
  opaque: Condition[];
}

/** The solution set S, and distances to it. Nothing here depends on a solver. */
export class SolutionSet {
  /** False if the stated `solution` is infeasible. That point then stands in for S, to test claims without consistency. */
  readonly consistent: boolean = true;
  readonly known: Witness | undefined;
  private readonly convex: boolean;
  private readonly effort: Effort;
  /** Null for a problem too large to factorise. */
  private described: Description | null | undefined;
  private built: ConvexBody[] | undefined;
  private readonly estimates: Estimates;

  /** The direct search and the estimates that follow it may each do the work of `allowance` multiplications. */
  constructor(
    private readonly problem: Problem,
    private readonly allowance: number = SINGLE_EFFORT,
  ) {
    const { solution, f, g } = problem;
    this.effort = new Effort(allowance);
    this.convex = [...f.functions, ...g.functions].every((constraint) => constraint.quasiConvex);
    if (solution !== undefined) {
      const misses = worstGap(problem, solution);
      const stated = misses.beyond === undefined ? { point: solution, error: misses.gap } : undefined;
      // An edit of a case can leave its solution infeasible by a few roundings.
      const point = !stated && isNear(problem, solution, misses, HALF_THE_DIGITS) ? this.refined(solution) : undefined;
      this.consistent = stated !== undefined || point !== undefined;
      this.known = stated ?? { point: point ?? solution, error: point ? worstGap(problem, point).gap : 0 };
    }
    this.estimates = new Estimates(problem, this.known, this.convex, new Effort(allowance));
  }

  private get description(): Description | null {
    if (this.described === undefined) this.described = this.describe();
    return this.described;
  }

  private describe(): Description | null {
    const { problem } = this;
    const { n, m } = problem;
    if (4 * n ** 3 > this.allowance) return null;
    const opaque: Condition[] = [];
    const unions: SidedPiece[][][] = [];
    let branchCount = 1;
    for (const condition of conditionsOf(problem)) {
      const { side, constraint } = condition;
      const union = constraint.branches();
      if (union === undefined || branchCount * union.length > MOST_BRANCHES) opaque.push(condition);
      else {
        branchCount *= union.length;
        unions.push(union.map((pieces) => pieces.map((piece) => ({ side, piece }))));
      }
    }
    const branches = intersectBranches(unions) ?? [];
    let stored = 0;
    for (const pieces of branches) {
      stored += 2 * n * (n + pieces.length);
      for (const { side, piece } of pieces) {
        if (!isCurved(piece)) continue;
        const { dimension } = problem[side];
        // Each of about four rounds factorises the curvature anew.
        if (16 * n * n * Math.max(n, dimension) > this.allowance || (side === "g" && m * m > MOST_STORED)) return null;
        if (piece.faceted && dimension > MOST_FACETED) return null;
      }
    }
    return stored > MOST_STORED ? null : { branches, opaque };
  }

  private bodiesOf({ branches }: Description): ConvexBody[] {
    const known = this.consistent ? this.known?.point : undefined;
    this.built ??= branches.map((pieces) => new ConvexBody(this.problem, pieces, known, this.effort));
    return this.built;
  }

  /** A certified bracket on d_S(x). It is narrow while the allowance lasts, and wide but still true after that. */
  bracket(x: Vector): Bracket {
    const { known } = this;
    const found = this.consistent ? this.search(x) : undefined;
    if (known === undefined) return found as Bracket;
    const length = distance(x, known.point);
    const upper = length * (1 + CONSTANT_TOLERANCE) + known.error;
    if (found !== undefined && found.upper <= upper) return found;
    return { lower: Math.min(found?.lower ?? length, length), upper, point: known.point, error: known.error };
  }

  private search(x: Vector): Bracket {
    const { description, estimates } = this;
    if (description === null || this.effort.isSpent) return estimates.bracket(x);
    const bracket = this.searchDirectly(description, x);
    estimates.remember(x, bracket);
    return this.effort.isSpent ? estimates.bracket(x) : bracket;
  }

  private searchDirectly(description: Description, x: Vector): Bracket {
    const { opaque } = description;
    const bodies = this.bodiesOf(description);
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
    const inside = bisect(best.point, this.known.point, 40, accepts);
    const error = best.error + this.known.error + this.rounding(inside);
    return { lower: best.lower, upper: distance(x, inside) + error, point: inside, error };
  }

  private rounding(x: Vector): number {
    return gaugeError(this.problem.n, this.problem.m, norm(x) + this.problem.size);
  }

  /** Whether the problem is small enough for brackets to be narrow and quick. */
  get isDirect(): boolean {
    return this.description !== null;
  }

  /** A point that meets every condition to within its own rounding, from one that nearly does. */
  refined(x: Vector): Vector | undefined {
    const effort = new Effort(this.allowance);
    return this.isDirect ? refine(this.problem, x, effort).point : descend(this.problem, x, effort);
  }

  /**
   * Finds a solution from any point: the nearest, if the problem is small. Far enough away rounding would cover any
   * gap, so a contradiction that shows on the shortest way there ends the search.
   */
  find(from: Vector): Vector | undefined {
    const { problem } = this;
    if (!this.isDirect) return this.refined(from);
    const { point, contradiction } = this.approach(from);
    if (contradiction) return undefined;
    const nearest = this.search(from).point;
    const isNearer = nearest && !(point && distance(from, point) < distance(from, nearest) / 2);
    return (
      (isNearer ? this.refined(nearest) : undefined) ?? point ?? descend(problem, from, new Effort(this.allowance))
    );
  }

  /** Refines any point. A contradiction counts only if the faces are sure to contain S, which those of a union are not. */
  approach(from: Vector): Refinement {
    const { problem, description } = this;
    if (description === null) return {};
    const { point, contradiction } = refine(problem, from, new Effort(this.allowance / 2));
    return {
      point,
      contradiction: contradiction && description.branches.length === 1 && description.opaque.length === 0,
    };
  }

  /** Whether S is provably empty. */
  isEmpty(): boolean {
    const { start, size, reach } = this.problem;
    const lengths = norm(start) + size + reach + worstGap(this.problem, start).gap;
    const far = Math.min(EMPTY_BEYOND * lengths, 1e12 * (size + reach));
    if (this.description === null) return this.estimates.bracket(start).lower > far;
    return this.bodiesOf(this.description).every((body) => {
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
   * The solution z that a step from x to `next` approaches least. The fall in squared distance is linear in z, and is
   * least where S reaches farthest against the step, so this projects a point far back along it.
   */
  exposing(x: Vector, next: Vector, limit: number): Witness | undefined {
    const length = distance(x, next);
    return length > 0 ? this.nearest(moved(x, (-2 * limit) / length, difference(next, x)), limit) : undefined;
  }
}
