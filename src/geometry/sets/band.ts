import type { Path } from "../../model/input-error.js";
import type { SetOf } from "../../model/instance.js";
import { requireDirection, requireNumber, requireOrdered } from "../../model/validate.js";
import { type Precise, precise, preciseDot, preciseMax, preciseNorm, preciseVector } from "../../numeric/precise.js";
import { addScaled, dot, negated, norm, normalize, setScaled, toVector, type Vector } from "../../numeric/vector.js";
import type { Piece } from "../pieces.js";
import { Shape } from "./shape.js";

/** lower ≤ ⟨unit, y⟩ ≤ upper: a half-space, a slab or a hyperplane. */
export class Band extends Shape {
  readonly unit: Vector;
  readonly lower: number;
  readonly upper: number;
  /** As given. Products with A are often exact before normalising, so a row that should vanish does. */
  private readonly given: { normal: Vector; lower: number; upper: number };

  constructor(normal: Vector, lower: number, upper: number) {
    super();
    const length = norm(normal);
    this.given = { normal, lower, upper };
    this.unit = normalize(toVector(normal));
    this.lower = lower / length;
    this.upper = upper / length;
    this.floor = (this.lower - this.upper) / 2;
  }

  override signedDistance(y: Vector): number {
    const along = dot(this.unit, y);
    return Math.max(along - this.upper, this.lower - along);
  }

  override normal(y: Vector, out: Vector): void {
    const below = this.lower > -Infinity && 2 * dot(this.unit, y) < this.lower + this.upper;
    setScaled(out, below ? -1 : 1, this.unit);
  }

  project(y: Vector): void {
    const along = dot(this.unit, y);
    addScaled(y, Math.min(this.upper, Math.max(this.lower, along)) - along, this.unit);
  }

  pieces(): Piece[] {
    const { normal, lower, upper } = this.given;
    if (lower === upper) return [{ normal, offset: upper, equality: true }];
    const pieces: Piece[] = upper < Infinity ? [{ normal, offset: upper, equality: false }] : [];
    if (lower > -Infinity) pieces.push({ normal: negated(normal), offset: -lower, equality: false });
    return pieces;
  }

  preciseSignedDistance(y: Precise[]): Precise {
    const { normal, lower, upper } = this.given;
    const a = preciseVector(normal);
    const along = preciseDot(a, y);
    return preciseMax([along.minus(precise(upper)), precise(lower).minus(along)]).div(preciseNorm(a));
  }
}

export function compileBand(set: SetOf<"halfspace" | "hyperplane" | "slab">, n: number, path: Path): Band {
  if (set.kind === "slab") {
    requireOrdered(requireNumber(set.lower, [...path, "lower"]), requireNumber(set.upper, [...path, "upper"]), path);
    return new Band(requireDirection(set.normal, n, [...path, "normal"]), set.lower, set.upper);
  }
  const normal = requireDirection(set.normal, n, [...path, "normal"]);
  const offset = requireNumber(set.offset, [...path, "offset"]);
  return new Band(normal, set.kind === "halfspace" ? -Infinity : offset, offset);
}
