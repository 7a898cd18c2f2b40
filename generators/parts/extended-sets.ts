import { type Anchor, drawGram } from "../../src/geometry/sets/draw.js";
import type { QuadraticConstraint } from "../../src/model/instance.js";
import { range } from "../../src/numeric/vector.js";
import { image, inner, plus, times } from "./algebra.js";
import type { Draw } from "./draw.js";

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
