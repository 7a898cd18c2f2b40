import { type Anchor, type Draw, drawGram } from "../../src/geometry/sets/draw.js";
import { kindOf } from "../../src/geometry/sets.js";
import type { ConvexSet, QuadraticConstraint } from "../../src/model/instance.js";
import { image, inner, plus, times } from "../../src/numeric/algebra.js";
import { range } from "../../src/numeric/vector.js";

export type { Anchor };

/** A set of the given kind that contains the anchor. */
export function drawSet(draw: Draw, kind: ConvexSet["kind"], anchor: Anchor): ConvexSet {
  return kindOf({ kind }).draw(draw, anchor);
}

/** The matrix has any rank, so ellipsoids, paraboloids, cylinders and half-spaces come up. At the anchor the value is −depth. */
export function drawQuadratic(draw: Draw, { point, unit, depths }: Anchor): QuadraticConstraint {
  const n = point.length;
  const factor = draw.pick([1 / 64, 1 / 16, 1 / 4]) / unit;
  const matrix = drawGram(draw, n, draw.pick([...range(n + 1), n])).map((row) => times(factor, row));
  const gradient = draw.chance(1 / 4) ? point.map(() => 0) : draw.grid(n, 4, 1 / 2);
  const pull = image(matrix, point);
  const intercept = inner(pull, point) - inner(gradient, point) - unit * draw.pick(depths);
  return { kind: "quadratic", matrix, slope: plus(gradient, -2, pull), intercept };
}
