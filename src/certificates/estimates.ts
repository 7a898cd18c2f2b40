import type { Problem } from "../geometry/problem.js";
import type { Effort } from "../numeric/effort.js";
import { gaugeError } from "../numeric/rounding.js";
import { between, distance, norm, type Vector } from "../numeric/vector.js";
import type { Bracket } from "./convex-body.js";
import { worstGap } from "./membership.js";
import { Splitting, sweepCost } from "./splitting.js";

/** A point within `error` of a solution. */
export interface Witness {
  point: Vector;
  error: number;
}

/** Solutions kept for later brackets. */
const MOST_KEPT = 32;
/** One bracket may take this share of the work that is left, so that the first few are good and later ones get some. */
const SHARE = 1 / 6;
const SWEEPS = { least: 8, most: 2000 };
/** What certifying a point costs, in sweeps. */
const CERTIFYING = 12;

/**
 * Brackets for a problem that is too large to factorise, or whose direct search has had its allowance. While its own
 * allowance lasts it iterates; after that it uses only the solutions and the bounds that it has already found.
 */
export class Estimates {
  private readonly kept: Witness[] = [];
  private offered = 0;
  private last: { x: Vector; lower: number } | undefined;
  private splitting: Splitting | undefined;

  constructor(
    private readonly problem: Problem,
    private readonly known: Witness | undefined,
    private readonly convex: boolean,
    private readonly effort: Effort,
  ) {}

  remember(x: Vector, bracket: Bracket): void {
    this.last = { x, lower: bracket.lower };
    if (bracket.point !== undefined) this.keep(bracket as Witness);
  }

  private keep(witness: Witness): void {
    // The first half of the list is never replaced, and the second half holds the latest solutions.
    const half = MOST_KEPT / 2;
    this.kept[this.offered < half ? this.offered : half + (this.offered % half)] = witness;
    this.offered++;
  }

  bracket(x: Vector): Bracket {
    const { problem, last } = this;
    const sweeps = Math.min(SWEEPS.most, Math.floor((SHARE * this.effort.left) / sweepCost(problem)));
    if (sweeps >= SWEEPS.least) {
      this.splitting ??= new Splitting(problem, this.effort);
      this.splitting.approach(x, sweeps);
      const witness = this.certify(this.splitting.point);
      if (witness !== undefined) this.keep(witness);
      this.effort.spend(CERTIFYING * sweepCost(problem));
    }
    const rounding = gaugeError(problem.n, problem.m, norm(x) + 2 * problem.size);
    // d_S changes no faster than x does.
    const carried = last === undefined ? 0 : last.lower - distance(x, last.x) - rounding;
    const best: Bracket = { lower: 0, upper: Infinity, point: undefined, error: 0 };
    for (const { point, error } of this.kept) {
      const upper = distance(x, point) + error + rounding;
      if (upper < best.upper) Object.assign(best, { upper, point, error });
    }
    best.lower = Math.min(best.upper, Math.max(0, carried, this.splitting?.lowerBound(x) ?? 0));
    return best;
  }

  /** The point itself if it is a solution, or else one on the way from it to the known solution. */
  private certify(point: Vector): Witness | undefined {
    const { problem, known } = this;
    const witness = (candidate: Vector): Witness | undefined => {
      const { gap, beyond } = worstGap(problem, candidate);
      return beyond === undefined ? { point: candidate, error: gap } : undefined;
    };
    const itself = witness(point);
    if (itself !== undefined || known === undefined || !this.convex) return itself;
    // The share of the way may be tiny or nearly 1, so the bisection is on log₂(share / (1 − share)).
    const at = (exponent: number): Vector => between(point, known.point, 1 / (1 + 2 ** -exponent));
    let [outside, inside] = [-40, 8];
    if (problem.violation(at(inside)) > 0) return undefined;
    for (let halving = 0; halving < 8; halving++) {
      const middle = (outside + inside) / 2;
      if (problem.violation(at(middle)) > 0) outside = middle;
      else inside = middle;
    }
    return witness(at(inside));
  }
}
