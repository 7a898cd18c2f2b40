import { DistanceFunction } from "../geometry/functions/distance.js";
import type { Problem } from "../geometry/problem.js";
import { Band } from "../geometry/sets.js";
import type { Case } from "../model/case.js";
import { leafConstraints, SIDES, type Side } from "../model/instance.js";
import { dot, moved, norm, toVector, type Vector } from "../numeric/vector.js";
import { inGeneralPosition, lineLengths } from "./classes.js";

/** The least ratio that counts as a difference in scale. */
const FAR_APART = 1000;
/** The most-violated control cuts at α times the largest value. A value within this share of the cut is near it. */
const NEAR_CUT = 0.05;

function spreadOf(lengths: ArrayLike<number>): number {
  const positive = Array.from(lengths).filter((length) => length > 0);
  return positive.reduce((a, b) => Math.max(a, b), 0) / positive.reduce((a, b) => Math.min(a, b), Infinity);
}

function hasRepeat(items: readonly unknown[]): boolean {
  return new Set(items).size < items.length;
}

/**
 * The rows of A and the normals of each side, as three lists of inner products with a vector in general position. Equal
 * rows give equal numbers and opposite rows opposite ones, at the cost of one product.
 */
function fingerprints({ A, n, f, g }: Problem): number[][] {
  const normals = [f, g].map(({ functions, dimension }) => {
    const probe = inGeneralPosition(dimension);
    return functions.flatMap((h) =>
      h instanceof DistanceFunction && h.shape instanceof Band ? [dot(h.shape.unit, probe)] : [],
    );
  });
  return [Array.from(A.apply(inGeneralPosition(n))).filter(Boolean), ...normals];
}

function hasOpposites(numbers: readonly number[]): boolean {
  const seen = new Set(numbers);
  return numbers.some((number) => seen.has(-number));
}

/** The start, projected onto the half-space that a violated constraint gives there. It is NaN if Aᵀ normal is 0. */
export function firstStepOnto(problem: Problem, side: Side, index: number, value: number): Vector {
  const { start, A } = problem;
  const y = problem.argument(side, start);
  const normal = new Float64Array(y.length);
  problem[side].functions[index].normal(y, normal);
  const along = side === "g" ? A.applyTransposed(normal) : normal;
  return moved(start, -problem.radius(value) / norm(along) ** 2, along);
}

/** Whether projecting onto the half-space of some violated constraint ends in S. */
function isOneStepAway(problem: Problem, values: Record<Side, Vector>): boolean {
  return SIDES.some((side) => {
    const worst = values[side].reduce((a, b) => Math.max(a, b), 0);
    if (worst === 0) return false;
    const next = firstStepOnto(problem, side, values[side].indexOf(worst), worst);
    return problem.violation(next) === 0 && problem.distanceToX(next) === 0;
  });
}

/** The ways in which a case is awkward for a solver. They are read from the data, whatever the generator intended. */
export function awkwardClasses({ control }: Case, problem: Problem): string[] {
  const { instance, normA, start, beta } = problem;
  const { rows, columns } = lineLengths(problem);
  const normals = leafConstraints(instance).flatMap((c) =>
    "set" in c && "normal" in c.set ? [norm(toVector(c.set.normal))] : [],
  );
  const values = { f: problem.values("f", start), g: problem.values("g", start) };
  const violations = SIDES.map((side) => Array.from(values[side]).filter((value) => value > 0));
  const nearCut = (list: number[]): boolean => {
    const alpha = control.kind === "most-violated" ? (control.alpha ?? 1) : 1;
    const cut = alpha * list.reduce((a, b) => Math.max(a, b), 0);
    return alpha < 1 && list.filter((value) => Math.abs(value - cut) <= NEAR_CUT * cut).length > 1;
  };
  const prints = fingerprints(problem);
  const shapes = problem.f.functions.flatMap((h) => (h instanceof DistanceFunction ? [h.shape] : []));
  const classes = {
    "tiny-norm": normA > 0 && normA < 1 / FAR_APART,
    "huge-norm": normA > FAR_APART,
    "row-scales": spreadOf(rows) > FAR_APART,
    "normal-lengths": spreadOf([1, ...normals]) > FAR_APART,
    "tied-entries": hasRepeat(Array.from(start).filter((entry) => entry !== 0)),
    "tied-violations": violations.some(hasRepeat),
    "near-the-cut": beta < 1 && violations.some(nearCut),
    "zero-row": rows.includes(0),
    "zero-column": columns.includes(0),
    "duplicate-rows": prints.some(hasRepeat),
    "opposite-rows": prints.some(hasOpposites),
    "start-on-a-boundary": SIDES.some((side) => values[side].includes(0)),
    "start-at-a-centre": shapes.some((shape) => shape.floor < 0 && shape.signedDistance(start) === shape.floor),
    "one-step-from-S": isOneStepAway(problem, values),
  };
  return Object.entries(classes).flatMap(([name, present]) => (present ? [`awkward/${name}`] : []));
}
