import type { ConvexSet, QuadraticConstraint } from "../../src/model/instance.js";
import { range } from "../../src/numeric/vector.js";
import { image, inner, lengthOf, plus, times } from "./algebra.js";
import type { Draw } from "./draw.js";
import type { Anchor } from "./sets.js";

/** The least number of five binary digits that is above a positive value. */
function justAbove(value: number): number {
  const unit = 2 ** (Math.floor(Math.log2(value)) - 4);
  return (Math.floor(value / unit) + 1) * unit;
}

/** BᵀB for a small integer B of `rank` rows. */
function drawGram(draw: Draw, n: number, rank: number): number[][] {
  const columns = draw.list(n, () => draw.grid(rank, 2));
  return columns.map((a) => columns.map((b) => inner(a, b)));
}

/** The anchor is often off the centre in a few coordinates only, and by equal amounts, as a sparse signal is. */
export function drawL1Ball(draw: Draw, { point, unit }: Anchor, depth: number): ConvexSet {
  const sparse = draw.chance(1 / 2);
  const shift = sparse ? point.map(() => draw.pick([0, 0, 0, 0, -1, 1])) : draw.grid(point.length, 4, 1 / 2);
  const length = shift.reduce((sum, entry) => sum + Math.abs(entry), 0);
  const radius = unit * length + depth * Math.ceil(Math.sqrt(point.length));
  return { kind: "l1-ball", center: plus(point, unit, shift), radius };
}

/** Round, aligned with the axes or turned, and at times thin. */
export function drawEllipsoid(draw: Draw, { point, unit }: Anchor, depth: number): ConvexSet {
  const n = point.length;
  const weights = draw.pick([[1], [1, 1, 4], [1, 2, 16], [1, 1, 1, 256]]);
  const form = drawGram(draw, n, draw.pick([0, 1, n])).map((row, i) => row.with(i, row[i] + draw.pick(weights)));
  const shift = times(
    unit,
    draw.direction(n).map((entry) => entry / 2),
  );
  // No eigenvalue is above the largest absolute row sum, so the gauge grows by at most its root for a unit of length.
  const steepest = Math.sqrt(Math.max(...form.map((row) => row.reduce((sum, entry) => sum + Math.abs(entry), 0))));
  const size = justAbove(Math.sqrt(inner(shift, image(form, shift))) + depth * steepest);
  return { kind: "ellipsoid", center: plus(point, 1, shift), matrix: form.map((row) => times(size ** -2, row)) };
}

/** Undefined where the anchor is too far from the first axis for a cone to be more than a half-space. */
export function drawCone({ point, unit }: Anchor, depth: number): ConvexSet | undefined {
  if (point[0] < unit / 4) return undefined;
  return { kind: "cone", slope: justAbove((lengthOf(point.slice(1)) + depth || unit) / point[0]) };
}

/** Of any rank, so ellipsoids, paraboloids, cylinders and half-spaces come up. At the anchor its value is −depth. */
export function drawQuadratic(draw: Draw, { point, unit, depths }: Anchor): QuadraticConstraint {
  const n = point.length;
  const factor = draw.pick([1 / 64, 1 / 16, 1 / 4]) / unit;
  const matrix = drawGram(draw, n, draw.pick([...range(n + 1), n])).map((row) => times(factor, row));
  const gradient = draw.chance(1 / 4) ? point.map(() => 0) : draw.grid(n, 4, 1 / 2);
  const pull = image(matrix, point);
  const intercept = inner(pull, point) - inner(gradient, point) - unit * draw.pick(depths);
  return { kind: "quadratic", matrix, slope: plus(gradient, -2, pull), intercept };
}
