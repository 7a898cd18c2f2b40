import { InputError, type Path, unknownName } from "../model/input-error.js";
import type { ConvexSet } from "../model/instance.js";
import {
  requireDirection,
  requireList,
  requireNonNegative,
  requireNumber,
  requireOrdered,
  requirePositive,
  requireVector,
} from "../model/validate.js";
import { SOLUTION_TOLERANCE } from "../numeric/rounding.js";
import { solveInSpan, span } from "../numeric/span.js";
import { addScaled, axis, distance, dot, norm, normalize, range, setScaled, type Vector } from "../numeric/vector.js";
import type { CurvedPiece, Piece } from "./pieces.js";

/** A closed convex set, ready to evaluate. */
export abstract class Shape {
  /** The least that the signed distance can be. */
  floor = 0;
  /** Size of the data that enters the rounding of the signed distance, beyond the point itself. */
  extent = 0;
  /** A ball that contains the set, if it is bounded. */
  enclosure?: { center: Vector; radius: number };

  /** Moves y to its nearest point in the set. */
  abstract project(y: Vector): void;
  abstract pieces(): Piece[];

  /** Negative inside. This default serves sets with no interior. */
  signedDistance(y: Vector): number {
    const nearest = y.slice();
    this.project(nearest);
    return distance(y, nearest);
  }

  /** A unit subgradient of the signed distance. */
  normal(y: Vector, out: Vector): void {
    out.set(y);
    this.project(out);
    for (let i = 0; i < y.length; i++) out[i] = y[i] - out[i];
    normalize(out);
  }
}

class Space extends Shape {
  project(): void {}

  pieces(): Piece[] {
    return [];
  }
}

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
    this.unit = normalize(normal.slice());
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
    return interval(this.given.normal, this.given.lower, this.given.upper);
  }
}

function interval(normal: Vector, lower: number, upper: number): Piece[] {
  if (lower === upper) return [{ normal, offset: upper, equality: true }];
  const pieces: Piece[] = upper < Infinity ? [{ normal, offset: upper, equality: false }] : [];
  if (lower > -Infinity) pieces.push({ normal: normal.map((entry) => -entry), offset: -lower, equality: false });
  return pieces;
}

class Ball extends Shape implements CurvedPiece {
  constructor(
    private readonly center: Vector,
    private readonly radius: number,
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

  addCurvature(y: Vector, weight: number, hessian: Float64Array): void {
    for (let i = 0; i < y.length; i++) hessian[i * y.length + i] += weight / this.radius;
  }
}

class Box extends Shape {
  constructor(
    private readonly lower: Vector,
    private readonly upper: Vector,
  ) {
    super();
    this.floor = lower.reduce((floor, bound, i) => Math.max(floor, (bound - upper[i]) / 2), -Infinity);
    const radius = distance(lower, upper) / 2;
    if (radius < Infinity) this.enclosure = { center: lower.map((bound, i) => (bound + upper[i]) / 2), radius };
  }

  override signedDistance(y: Vector): number {
    let outside = 0;
    let largest = -Infinity;
    for (let i = 0; i < y.length; i++) {
      const gap = Math.max(y[i] - this.upper[i], this.lower[i] - y[i]);
      if (gap > 0) outside += gap * gap;
      if (gap > largest) largest = gap;
    }
    return outside > 0 ? Math.sqrt(outside) : largest;
  }

  override normal(y: Vector, out: Vector): void {
    let nearestFace = 0;
    let largest = -Infinity;
    for (let i = 0; i < y.length; i++) {
      const gap = Math.max(y[i] - this.upper[i], this.lower[i] - y[i]);
      out[i] = gap <= 0 ? 0 : y[i] > this.upper[i] ? gap : -gap;
      if (gap > largest) {
        largest = gap;
        nearestFace = i;
      }
    }
    if (largest > 0) normalize(out);
    else out[nearestFace] = y[nearestFace] - this.upper[nearestFace] === largest ? 1 : -1;
  }

  project(y: Vector): void {
    for (let i = 0; i < y.length; i++) y[i] = Math.min(this.upper[i], Math.max(this.lower[i], y[i]));
  }

  pieces(): Piece[] {
    const n = this.lower.length;
    return range(n).flatMap((i) => interval(axis(n, i), this.lower[i], this.upper[i]));
  }
}

class AffineSubspace extends Shape {
  private readonly basis: Vector[];
  private readonly coordinates: number[];

  constructor(
    private readonly normals: Vector[],
    private readonly offsets: Vector,
    path: Path,
  ) {
    super();
    const spanned = span(normals);
    this.basis = spanned.basis;
    this.coordinates = solveInSpan(spanned, offsets);
    const point = new Float64Array(normals[0].length);
    this.project(point);
    normals.forEach((normal, i) => {
      const implied = dot(normal, point);
      if (Math.abs(implied - offsets[i]) <= SOLUTION_TOLERANCE * norm(normal) * norm(point)) return;
      throw new InputError(`the set is empty: the rows before it imply ${implied}, got ${offsets[i]}`, [...path, i]);
    });
  }

  project(y: Vector): void {
    for (let j = 0; j < this.basis.length; j++)
      addScaled(y, this.coordinates[j] - dot(this.basis[j], y), this.basis[j]);
  }

  pieces(): Piece[] {
    return this.normals.map((normal, i) => ({ normal, offset: this.offsets[i], equality: true }));
  }
}

class Simplex extends Shape {
  private readonly sorted: Vector;

  constructor(
    n: number,
    private readonly total: number,
  ) {
    super();
    this.sorted = new Float64Array(n);
    this.enclosure = { center: new Float64Array(n).fill(total / n), radius: total };
  }

  /** The nearest point is (y − shift)⁺, and the shift is the largest (sum of the k largest entries − total) / k. */
  project(y: Vector): void {
    this.sorted.set(y);
    this.sorted.sort();
    let sum = -this.total;
    let shift = -Infinity;
    for (let k = 1; k <= y.length; k++) {
      sum += this.sorted[y.length - k];
      shift = Math.max(shift, sum / k);
    }
    for (let i = 0; i < y.length; i++) y[i] = Math.max(0, y[i] - shift);
  }

  pieces(): Piece[] {
    const n = this.sorted.length;
    const signs = range(n).map((i) => ({ normal: axis(n, i, -1), offset: 0, equality: false }));
    return [{ normal: new Float64Array(n).fill(1), offset: this.total, equality: true }, ...signs];
  }
}

function compileBox(set: ConvexSet & { kind: "box" }, n: number, path: Path): Shape {
  const bounds = (key: "lower" | "upper", none: number): Vector => {
    const given = requireList(set[key], n, [...path, key]);
    return new Float64Array(n).map((_, i) => {
      const bound = given[i];
      return bound === null || bound === none ? none : requireNumber(bound, [...path, key, i]);
    });
  };
  const lower = bounds("lower", -Infinity);
  const upper = bounds("upper", Infinity);
  for (let i = 0; i < n; i++) if (lower[i] > upper[i]) requireOrdered(lower[i], upper[i], [...path, "lower", i]);
  return lower.some(Number.isFinite) || upper.some(Number.isFinite) ? new Box(lower, upper) : new Space();
}

const SET_KINDS = ["space", "halfspace", "hyperplane", "slab", "ball", "box", "affine", "simplex"];

export function compileSet(set: ConvexSet, n: number, path: Path): Shape {
  switch (set?.kind) {
    case "space":
      return new Space();
    case "halfspace":
    case "hyperplane": {
      const normal = requireDirection(set.normal, n, [...path, "normal"]);
      const offset = requireNumber(set.offset, [...path, "offset"]);
      return new Band(normal, set.kind === "halfspace" ? -Infinity : offset, offset);
    }
    case "slab":
      requireOrdered(requireNumber(set.lower, [...path, "lower"]), requireNumber(set.upper, [...path, "upper"]), path);
      return new Band(requireDirection(set.normal, n, [...path, "normal"]), set.lower, set.upper);
    case "ball":
      return new Ball(
        requireVector(set.center, n, [...path, "center"]),
        requireNonNegative(set.radius, [...path, "radius"]),
      );
    case "box":
      return compileBox(set, n, path);
    case "affine": {
      const rows = Array.from(requireList(set.normals, undefined, [...path, "normals"]));
      const normals = rows.map((row, i) => requireDirection(row, n, [...path, "normals", i]));
      const offsets = requireVector(set.offsets, rows.length, [...path, "offsets"]);
      return rows.length === 0 ? new Space() : new AffineSubspace(normals, offsets, [...path, "offsets"]);
    }
    case "simplex":
      return new Simplex(n, requirePositive(set.total ?? 1, [...path, "total"]));
    default:
      throw new InputError(unknownName("kind of set", (set as ConvexSet | undefined)?.kind, SET_KINDS), path);
  }
}
