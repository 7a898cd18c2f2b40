import type { Path } from "../../model/input-error.js";
import type { SetOf } from "../../model/instance.js";
import { requireNonNegative, requireVector } from "../../model/validate.js";
import { type Precise, precise, preciseDifference, preciseNorm, preciseVector } from "../../numeric/precise.js";
import { distance, dot, norm, normalize, type Vector } from "../../numeric/vector.js";
import type { CurvedPiece, Piece } from "../pieces.js";
import { Box } from "./box.js";
import { Shape } from "./shape.js";

export class Ball extends Shape implements CurvedPiece {
  constructor(
    readonly center: Vector,
    readonly radius: number,
  ) {
    super();
    this.floor = -radius;
    this.extent = norm(center) + radius;
    this.enclosure = { center, radius };
  }

  override signedDistance(y: Vector): number {
    return distance(y, this.center) - this.radius;
  }

  override normal(y: Vector, out: Vector): void {
    for (let i = 0; i < y.length; i++) out[i] = y[i] - this.center[i];
    normalize(out);
  }

  project(y: Vector): void {
    const length = distance(y, this.center);
    if (length <= this.radius) return;
    for (let i = 0; i < y.length; i++) y[i] = this.center[i] + ((y[i] - this.center[i]) * this.radius) / length;
  }

  pieces(): Piece[] {
    return this.radius > 0 ? [this] : new Box(this.center, this.center).pieces();
  }

  cut(y: Vector, normal: Vector): number {
    this.normal(y, normal);
    return dot(normal, this.center) + this.radius;
  }

  support(direction: Vector): number {
    return dot(direction, this.center) + this.radius * norm(direction);
  }

  addCurvature(y: Vector, weight: number, hessian: Float64Array): void {
    for (let i = 0; i < y.length; i++) hessian[i * y.length + i] += weight / this.radius;
  }

  preciseSignedDistance(y: Precise[]): Precise {
    return preciseNorm(preciseDifference(y, preciseVector(this.center))).minus(precise(this.radius));
  }
}

export function compileBall(set: SetOf<"ball">, n: number, path: Path): Shape {
  return new Ball(
    requireVector(set.center, n, [...path, "center"]),
    requireNonNegative(set.radius, [...path, "radius"]),
  );
}
