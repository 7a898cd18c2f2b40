import { DistanceFunction } from "../geometry/functions/distance.js";
import { type Growth, isCurved, weakestGrowth } from "../geometry/pieces.js";
import type { Problem } from "../geometry/problem.js";
import { Band } from "../geometry/sets.js";
import { type ErrorBound, SIDES } from "../model/instance.js";
import { CASE_EFFORT } from "../numeric/effort.js";
import { CONSTANT_TOLERANCE, gaugeError } from "../numeric/rounding.js";
import { solveInSpan, span } from "../numeric/span.js";
import { singularValues } from "../numeric/spectrum.js";
import { axis, distance, negated, norm, normalize, type Vector } from "../numeric/vector.js";
import { isInX } from "./membership.js";

/** The error bound that follows from d ≤ length · s and violation ≥ scale · s^order. */
function combine(length: number, { order, scale }: Growth): ErrorBound {
  return { q: order, kappa: (length ** order / scale) * (1 + CONSTANT_TOLERANCE) };
}

/**
 * Proposition 4.1, with its constant. Going the share s of the way from x to a Slater point stays in X and, for the
 * largest s that any constraint asks, ends in S. So d_S(x) ≤ reach · s. It is loose, but needs nothing else.
 */
function fromSlaterPoint(problem: Problem, inside: Vector): ErrorBound | undefined {
  if (!isInX(problem, inside)) return undefined;
  const growths = SIDES.flatMap((side) => {
    const { center, radius } = problem.regionOf(side, { center: inside, radius: problem.reach });
    return problem[side].functions.map((constraint) => constraint.pullBack(center, radius));
  });
  const growth = weakestGrowth(growths);
  return growth && growth.scale < Infinity ? combine(problem.reach, growth) : undefined;
}

/**
 * From d_S^power ≤ constant · v, where v is the largest signed distance of any constraint, to the bound on values.
 * Within reach of the solution, v is at most `longest`, and t^p ≥ longest^(p − q) t^q for p ≤ q.
 */
export function throughProfiles(problem: Problem, power: number, constant: number): ErrorBound | undefined {
  const longest = problem.reach * Math.max(problem.f.count > 0 ? 1 : 0, problem.g.count > 0 ? problem.normA : 0);
  const growth = weakestGrowth(
    [...problem.f.functions, ...problem.g.functions].map((constraint) => {
      if (!(constraint instanceof DistanceFunction)) return undefined;
      const { order, scale } = constraint.growth(longest);
      return { order, scale: scale * longest ** order };
    }),
  );
  if (growth === undefined || longest === 0) return undefined;
  const { q, kappa } = combine(constant * longest, growth);
  return { q: power * q, kappa };
}

/**
 * Hoffman's bound for bands whose distinct directions are independent: each can be met without disturbing the others.
 * The correction is G⁺ times the k residuals, each at most v. It is exact for one direction and for orthogonal ones.
 */
function fromIndependentBands(problem: Problem): ErrorBound | undefined {
  const { n, m } = problem;
  const directions: { unit: Vector; residual: number }[] = [];
  const add = (normal: Vector, residual: number): void => {
    const unit = normalize(normal.slice());
    const opposite = negated(unit);
    const same = directions.find(
      (d) => Math.min(distance(d.unit, unit), distance(d.unit, opposite)) <= gaugeError(n, m, 1),
    );
    if (same === undefined) directions.push({ unit, residual });
    else same.residual = Math.max(same.residual, residual);
  };
  for (const side of SIDES) {
    for (const constraint of problem[side].functions) {
      if (!(constraint instanceof DistanceFunction && constraint.shape instanceof Band)) return undefined;
      const normal = side === "f" ? constraint.shape.unit : problem.A.applyTransposed(constraint.shape.unit);
      if (norm(normal) > 0) add(normal, 1 / norm(normal));
      if (directions.length > n || directions.length ** 2 * n > CASE_EFFORT) return undefined;
    }
  }
  const violable = directions.length;
  const pieces = problem.X.pieces();
  if ((violable + pieces.length) ** 2 * n > CASE_EFFORT) return undefined;
  for (const piece of pieces) {
    if (isCurved(piece) || directions.length > n) return undefined;
    add(piece.normal, 0);
  }
  const spanned = span(directions.map(({ unit }) => unit));
  if (violable === 0 || spanned.basis.length < directions.length) return undefined;
  const corrections = directions
    .slice(0, violable)
    .map((d, i) => solveInSpan(spanned, axis(directions.length, i, d.residual)));
  return throughProfiles(problem, 1, Math.sqrt(violable) * singularValues(corrections)[0]);
}

/** The best q and κ of Definition 4.1 that follow from the instance's structure. None is ever fitted. */
export function deriveErrorBound(problem: Problem): ErrorBound | undefined {
  if (problem.solution === undefined) return undefined;
  return [fromSlaterPoint(problem, problem.solution), fromIndependentBands(problem)]
    .filter((bound): bound is ErrorBound => bound !== undefined && bound.kappa > 0 && bound.kappa < Infinity)
    .sort((a, b) => a.kappa - b.kappa)[0];
}
