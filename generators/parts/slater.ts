import { compileSet } from "../../src/geometry/sets.js";
import { type Accepts, CONSTRAINT_SETS, DOMAINS } from "../../src/model/accepts.js";
import {
  type Constraint,
  type ConvexSet,
  type Instance,
  isSetConstraint,
  type SetConstraint,
} from "../../src/model/instance.js";
import { image, inner, plus, times } from "../../src/numeric/algebra.js";
import { toArray, toVector } from "../../src/numeric/vector.js";
import type { FamilyOptions } from "../family.js";
import { scaleOf } from "./algebra.js";
import type { Draw } from "./draw.js";
import { drawDimension, drawMatrix } from "./matrices.js";
import { type Anchor, drawSet } from "./sets.js";

export function drawUnit(draw: Draw, { gentle }: FamilyOptions): number {
  return gentle ? 1 : draw.pick([1, 1, 1, 2 ** -6, 2 ** 6]);
}

function drawCounts(draw: Draw, { maxConstraints, accepts }: FamilyOptions): [M: number, N: number] {
  if (accepts === "split") return [1, 1];
  const counts: [number, number] = [draw.int(1, maxConstraints), draw.int(1, maxConstraints)];
  if (draw.chance(1 / 10)) counts[draw.int(0, 1)] = 0;
  return counts;
}

/** A set that contains the anchor, of any kind that the class `accepts` allows as a constraint. */
export function drawSetFor(draw: Draw, accepts: Accepts, anchor: Anchor): ConvexSet {
  return drawSet(draw, draw.pick(CONSTRAINT_SETS[accepts]), anchor);
}

export function plainSets(draw: Draw, { accepts }: FamilyOptions): (anchor: Anchor, count: number) => SetConstraint[] {
  return (anchor, count) => draw.list(count, () => ({ set: drawSetFor(draw, accepts, anchor) }));
}

export function projected(set: ConvexSet, point: number[]): number[] {
  const nearest = toVector(point);
  compileSet(set, point.length, []).project(nearest);
  return toArray(nearest);
}

/** A start that is far, near, feasible, on a boundary or at a ball's centre. Most starts are then projected onto X. */
function drawStart(
  draw: Draw,
  { point, unit }: Anchor,
  X: ConvexSet,
  f: readonly Constraint[],
  gentle: boolean,
): number[] {
  const away = (stride: number): number[] => plus(point, unit * stride, draw.direction(point.length, 8));
  const sets = f.flatMap((constraint) => (isSetConstraint(constraint) ? [constraint.set] : []));
  const centres = sets.flatMap((set) => ("center" in set ? [set.center] : []));
  const kind = draw.int(0, 15);
  if (kind === 0) return [...point];
  if (kind <= 2 && centres.length > 0) return [...draw.pick(centres)];
  const start =
    kind === 3 && sets.length > 0
      ? projected(draw.pick(sets), away(2))
      : away(draw.pick(gentle ? [0.5, 1] : [0.25, 1, 1, 8, 32]));
  return draw.chance(1 / 10) ? start : projected(X, start);
}

/** The choices that a family may make itself, instead of leaving them to chance. */
interface Layout {
  domain?: ConvexSet["kind"];
  matrix?(n: number): number[][];
  /** Puts the solution, and its image if A allows, near enough to the first axis for a cone to contain it. */
  nearFirstAxis?: boolean;
}

/**
 * An instance whose solution is strictly inside every constraint, so that q and κ follow from it as a Slater point.
 * `constrain` draws one side's constraints around the solution or its image.
 */
export function slaterInstance(
  draw: Draw,
  options: FamilyOptions,
  constrain: (anchor: Anchor, count: number) => Constraint[],
  layout: Layout = {},
): Instance {
  const n = drawDimension(draw, options);
  const unit = drawUnit(draw, options);
  const domain = layout.domain ?? (draw.chance(1 / 4) ? "space" : draw.pick(DOMAINS[options.accepts]));
  const solution = draw
    .grid(n, 16, unit / 4)
    .map((entry, i) => (domain === "simplex" ? Math.abs(entry) + (i === 0 ? unit : 0) : entry));
  if (layout.nearFirstAxis) solution[0] = unit * draw.pick([1, 4, 8, 32]);
  const depths = options.gentle ? [0.5, 1, 2] : [1 / 64, 1 / 8, 0.5, 1, 2];
  const anchor = { point: solution, unit, depths };
  // The solution may be on the boundary of X, and X is wider than the constraints so that a start in it can miss them.
  const X = drawSet(draw, domain, { ...anchor, depths: [0, 1, 4, 16] });
  const A = layout.matrix?.(n) ?? drawMatrix(draw, n, options);
  if (layout.nearFirstAxis && inner(A[0], solution) < 0) A[0] = times(-1, A[0]);
  const [M, N] = drawCounts(draw, options);
  const f = constrain(anchor, M);
  const g = constrain({ point: image(A, solution), unit: unit * scaleOf(A), depths }, N);
  return { A, X, f, g, start: drawStart(draw, anchor, X, f, options.gentle), solution };
}
