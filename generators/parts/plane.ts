import type { SetConstraint } from "../../src/model/instance.js";
import { range } from "../../src/numeric/vector.js";
import type { FamilyOptions } from "../family.js";

/** Figures in the plane of the first two coordinates, with the solution at the origin so that every offset is exact. */

export type Point = readonly [number, number];

export function supportsPlane({ gentle, accepts, beta = 1, maxDimension, maxConstraints }: FamilyOptions): boolean {
  return !gentle && accepts === "any" && beta === 1 && maxDimension >= 2 && maxConstraints >= 2;
}

export function inPlane({ minDimension }: FamilyOptions, point: Point): number[] {
  return range(Math.max(2, minDimension)).map((i) => (point[i] ?? 0) + 0);
}

/** The unit normal of a line through the origin at the distance `gap` from x. `turn` is 1 for left and −1 for right. */
export function normalAt([x, y]: Point, gap: number, turn: number): Point {
  const square = x * x + y * y;
  const across = turn * Math.sqrt(square - gap * gap);
  return [(gap * x - across * y) / square, (gap * y + across * x) / square];
}

export function stepBack([x, y]: Point, length: number, normal: Point): Point {
  return [x - length * normal[0], y - length * normal[1]];
}

export function throughOrigin(kind: "halfspace" | "hyperplane", normal: number[]): SetConstraint {
  return { set: { kind, normal, offset: 0 } };
}
