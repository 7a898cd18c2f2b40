import { firstStepOnto } from "../../src/certificates/awkward.js";
import { isInX } from "../../src/certificates/membership.js";
import type { Problem } from "../../src/geometry/problem.js";
import { justAbove } from "../../src/geometry/sets/draw.js";
import { DOMAINS } from "../../src/model/accepts.js";
import { type Constraint, type ConvexSet, type Instance, SIDES, type Side } from "../../src/model/instance.js";
import { image, inner, lengthOf, minus, plus, times } from "../../src/numeric/algebra.js";
import { USUAL_SIZE } from "../options.js";
import { scaleOf, unitVector } from "../parts/algebra.js";
import type { Draw } from "../parts/draw.js";
import { drawSet } from "../parts/sets.js";
import { projected } from "../parts/slater.js";
import { toleranceFor } from "../plan.js";
import { Design } from "./covering.js";
import {
  type Awkward,
  awkwardFeatures,
  dimensionsOf,
  isHalfspace,
  isMissed,
  isRowKind,
  NORMS,
  pressesOnX,
  type SideKind,
} from "./features.js";
import { drawPattern, drawSolution, drawWay, tied } from "./patterns.js";
import { allowedSizes, type Described, type Recipe, type RecipeOptions, rowKind } from "./recipe.js";
import { across, missedSet, pressedSet, type View } from "./shaped-sets.js";

/** Builds an awkward case from a row of features. */

/** Each step of Algorithm 3.1 is recomputed, so a few suffice. Other methods must run long enough to go wrong. */
const BUDGETS = {
  small: { feasible: 256, fejer: 64, "algorithm-3.1": 8 },
  large: { feasible: 64, fejer: 8, "algorithm-3.1": 1 },
};

/**
 * The other magnitudes are left to the easy cases, which test them with care. On tiny data a sound method may stop at a
 * threshold of its own, and on huge data a step of a fixed length is lost to rounding.
 */
const SHOW_STALLS: readonly Awkward["magnitude"][] = ["ordinary", "far from the origin", "zero A"];

/** Of the sets that are not flat, a side has at most this many, since each takes a whole vector or two to state. */
const MOST_CURVED = 3;

class Builder {
  private readonly n: number;
  private readonly m: number;
  private readonly zeroColumn: number;
  private readonly A: number[][];
  private readonly views: Record<Side, View>;
  /** The normal in x of a constraint that the start misses. */
  private pull: number[];

  constructor(
    private readonly draw: Draw,
    private readonly row: Awkward,
    private readonly options: RecipeOptions,
  ) {
    ({ n: this.n, m: this.m } = dimensionsOf(row, options));
    this.zeroColumn = row.repeats === "zero column" ? draw.int(0, this.n - 1) : -1;
    this.A = this.drawA();
    const [point, way] = this.drawEnds();
    this.pull = way;
    this.views = {
      f: { point, way, tie: (entries) => tied(row, entries) },
      g: { point: image(this.A, point), way: image(this.A, way), tie: (entries) => entries },
    };
  }

  /** The i-th of a list of scales, which begins with the two extremes. */
  private unevenScale(i: number, flipped: boolean): number {
    const { small, large } = this.options.extreme;
    return 2 ** (i < 2 ? [-small, large][i ^ Number(flipped)] : this.draw.int(-small, large));
  }

  private drawA(): number[][] {
    const { draw, row, m } = this;
    const { small, large } = this.options.extreme;
    const scales: Partial<Record<Awkward["magnitude"], number>> = {
      "tiny A": 2 ** -small,
      "huge A": 2 ** large,
      "zero A": 0,
    };
    const zeroRow = row.repeats === "zero row" ? draw.pick([0, m - 1]) : -1;
    const flipped = draw.chance(1 / 2);
    return drawPattern(draw, row, m, this.n, this.zeroColumn).map((line, i) => {
      const scale =
        row.magnitude === "uneven rows" ? this.unevenScale(i, flipped) : (scales[row.magnitude] ?? row.norm);
      return times(i === zeroRow ? 0 : scale, line);
    });
  }

  private get domain(): ConvexSet["kind"] {
    return this.row.X === "space" && this.row.place === "outside X" ? "box" : this.row.X;
  }

  /** The solution, and the way from it to the start. */
  private drawEnds(): [number[], number[]] {
    const { draw, row, n } = this;
    const { small, large } = this.options.extreme;
    const unit = 2 ** (row.magnitude === "tiny x" ? -small : row.magnitude === "huge x" ? large : 0);
    const way = times(unit, drawWay(draw, row, n));
    const isInside = row.place === "inside X";
    if (isInside && row.X === "box" && pressesOnX(row, this.options)) way[n - 1] = 0;
    if (row.start === "the origin" && row.X !== "simplex") return [times(-1, way), way];
    // The way must not be lost to the rounding of a far point.
    const shift = row.magnitude === "far from the origin" ? 2 ** Math.ceil((3 * large) / 4) : 0;
    const solution = drawSolution(draw, row, n).map((entry) => unit * entry + shift);
    if (row.start === "the origin") return [solution, times(-1, solution)];
    if (row.X !== "simplex" || !isInside || row.start === "feasible") return [solution, way];
    return [solution, minus(projected(this.simplexThrough(solution), plus(solution, 1, way)), solution)];
  }

  private simplexThrough(point: number[]): ConvexSet {
    return drawSet(this.draw, "simplex", { point, unit: 1, depths: [0] });
  }

  private countOn(side: Side): number {
    const { row, options } = this;
    const dimension = side === "f" ? this.n : this.m;
    const count = { one: 1, full: dimension, surplus: dimension + 2 }[row.count];
    // Only one side of a large case has many rows.
    const isFew = !isRowKind(row[side]) || (side === "f" && row.size > USUAL_SIZE && isRowKind(row.g));
    return Math.min(count, isFew ? MOST_CURVED : Infinity, options.largest.constraints);
  }

  /** The normals of g lie along the axes where they can, so that a method which works on rows meets the rows of A. */
  private normalsOn(side: Side, count: number): number[][] {
    const { draw, row, m } = this;
    if (side === "f")
      return drawPattern(draw, row, count, this.n, this.zeroColumn).filter((normal) => normal.some(Boolean));
    const mixed = (): number[] => {
      const weights = draw.list(m, () => draw.int(1, 4));
      return times(1 / scaleOf([weights]), weights);
    };
    const onAxes = row.count === "one" ? 0 : row.magnitude === "uneven rows" ? count : m;
    return draw.list(count, (j) => (j < onAxes ? unitVector(m, j % m) : mixed()));
  }

  /** A half-space that holds both the start and the solution. */
  private metOn(side: Side): ConvexSet {
    const { point, way } = this.views[side];
    const normal = way.some(Boolean) ? times(1 / scaleOf([way]), way) : unitVector(way.length, 0);
    return { kind: "halfspace", normal, offset: inner(normal, point) + (2 * inner(normal, way) || 1) };
  }

  /** A constraint that has the start on its boundary or at its centre. */
  private throughStart(): ConvexSet {
    const { point, way, tie } = this.views.f;
    const start = plus(point, 1, way);
    if (this.row.start === "at a centre")
      return { kind: "ball", center: start, radius: justAbove(2 * lengthOf(way) || 1) };
    const kind = rowKind(this.options);
    const drawn = kind === "halfspace" ? times(1 / scaleOf([way]), way) : across(way, tie(this.draw.direction(this.n)));
    const normal = drawn.some(Boolean) ? drawn : unitVector(this.n, 0);
    return { kind, normal, offset: inner(normal, drawn === normal ? start : point) };
  }

  private constraintOf(kind: SideKind, side: Side, view: View, normal: number[]): Constraint {
    if (kind === "point") return { set: { kind: "ball", center: [...view.point], radius: 0 } };
    const plain = isHalfspace(kind) ? "halfspace" : (kind as ConvexSet["kind"]);
    const set = missedSet(this.draw, this.row, plain, view, normal);
    if (kind === "power") return { set, profile: { kind: "power", exponent: 0.5 } };
    return kind === "max" ? { kind, of: [{ set: this.metOn(side) }, { set }] } : { set };
  }

  private missedOn(side: Side): Constraint[] {
    const { draw, row } = this;
    const [kind, view, count] = [row[side], this.views[side], this.countOn(side)];
    const flipped = draw.chance(1 / 2);
    const normals = isRowKind(kind) ? this.normalsOn(side, count) : draw.list(count, () => view.way);
    const pulled = (normal: number[]): number[] =>
      side === "f" ? normal : draw.list(this.n, (i) => this.A.reduce((sum, line, j) => sum + line[i] * normal[j], 0));
    const pulling = normals.findLast((normal) => inner(normal, view.way) !== 0);
    if (pulling && (side === "g" || isRowKind(kind)))
      this.pull = times(Math.sign(inner(pulling, view.way)), pulled(pulling));
    return normals.map((normal, i) => {
      // Some inequalities face away from the start, and so does the second of two opposite rows.
      const facesAway = i === 1 ? row.repeats === "opposite rows" : i % 3 === 2 && i < normals.length - 1;
      const turned = facesAway && isRowKind(kind) ? { ...view, way: times(-1, view.way) } : view;
      const isLooser = row.repeats === "nested rows" && isHalfspace(kind) && i === Number(flipped);
      const seen = isLooser ? { ...view, point: plus(view.point, 1 / 2, view.way) } : turned;
      const scale = row.magnitude === "uneven normals" ? this.unevenScale(i, flipped) : 1;
      return this.constraintOf(kind, side, seen, times(scale, normal));
    });
  }

  private constraintsOn(side: Side): Constraint[] {
    const { row } = this;
    const own = isMissed(row[side]) ? this.missedOn(side) : [];
    if (side === "f" && (row.start === "on a boundary" || row.start === "at a centre"))
      return [{ set: this.throughStart() }, ...own].slice(0, this.options.largest.constraints);
    return row[side] === "met" ? [{ set: this.metOn(side) }] : own;
  }

  private drawX(): ConvexSet {
    const { draw, row, domain } = this;
    const view = this.views.f;
    if (domain === "space") return { kind: domain };
    if (domain === "simplex") return this.simplexThrough(view.point);
    if (row.place === "inside X" && row.start !== "feasible") return pressedSet(draw, row, domain, view, this.pull);
    const normal = view.tie(draw.list(this.n, () => draw.pick([-1, -1 / 2, 1 / 2, 1])));
    return missedSet(
      draw,
      domain === "ball" && row.bounds === "equal" ? { ...row, bounds: "roomy" } : row,
      domain,
      view,
      normal,
    );
  }

  build(): Instance {
    const { point, way } = this.views.f;
    const [f, g] = SIDES.map((side) => this.constraintsOn(side));
    const start = plus(point, this.row.start === "feasible" ? 0 : 1, way);
    return { A: this.A, X: this.drawX(), f, g, start, solution: point };
  }
}

/** Whether projecting onto some constraint that the start violates would leave X. */
function stepLeavesX(problem: Problem): boolean {
  return SIDES.some((side) =>
    problem.values(side, problem.start).some((value, index) => {
      if (value <= 0) return false;
      const next = firstStepOnto(problem, side, index, value);
      return next.every(Number.isFinite) && !isInX(problem, next);
    }),
  );
}

/** The radius of each side's largest violation at the start. */
function startRadii(problem: Problem): number[] {
  return SIDES.map((side) => problem.radius(problem[side].violation(problem.argument(side, problem.start))));
}

/** Whether each side, and X, affects the run as the row says. */
function isAsMeant(row: Awkward, options: RecipeOptions, problem: Problem): boolean {
  // A normal of f that comes out as 0 is left out.
  if (row.start === "feasible") return row.f === "none" || problem.f.count > 0;
  const [f, g] = startRadii(problem);
  if ((isMissed(row.f) && f === 0) || (isMissed(row.g) && row.magnitude !== "zero A" && g === 0)) return false;
  if (row.place === "outside X") return !isInX(problem, problem.start);
  const mustPress = row.X !== "space" && (pressesOnX(row, options) || DOMAINS[options.accepts].includes("space"));
  return isInX(problem, problem.start) && (!mustPress || stepLeavesX(problem));
}

export const COMBINED: Described<Awkward> = {
  features: awkwardFeatures,
  recipe(row, options) {
    const { accuracy, promises } = options;
    const isSmall = row.size <= USUAL_SIZE;
    return {
      sketch: (draw) => new Builder(draw, row, options).build(),
      isAsMeant: (problem) => isAsMeant(row, options, problem),
      control: row.control,
      iterations: BUDGETS[isSmall ? "small" : "large"][promises],
      // The tolerance follows the side that is missed least, so that no side is met merely because its numbers are small.
      // On small data it is not much smaller still: a threshold near 1e-12 guards a division, and is no fault.
      tolerance(problem) {
        const least = Math.min(problem.reach, ...startRadii(problem).filter((radius) => radius > 0));
        return toleranceFor(problem, Math.max(accuracy * least, Math.min(accuracy, least / 512)));
      },
      longRuns: isSmall && SHOW_STALLS.includes(row.magnitude) && promises !== "algorithm-3.1",
    };
  },
};

/**
 * Pairs of cases that are run one straight after the other, for a solver that caches something under too weak a key. The
 * two have one shape and one pattern of zeros. Either their matrices differ, or only their right sides do.
 */
export function siblings(options: RecipeOptions): Recipe[][] {
  const features = awkwardFeatures(options);
  const plain = new Design(features).plainestRow();
  const withoutF = {
    ...plain,
    f: features.f.values[features.f.values.length - 1],
    count: features.count.values.at(1) ?? "one",
  };
  const [, small, large] = NORMS;
  return allowedSizes([2, 3], options).flatMap((size) => [
    [small, large].map((norm) => COMBINED.recipe({ ...withoutF, size, norm }, options)),
    [1, 1].map((norm) => COMBINED.recipe({ ...withoutF, size, norm, entries: "diagonal" }, options)),
  ]);
}
