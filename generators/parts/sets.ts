import type { ConvexSet } from "../../src/model/instance.js";
import { axis, toArray } from "../../src/numeric/vector.js";
import { inner, lengthOf, plus } from "./algebra.js";
import type { Draw } from "./draw.js";
import { drawCone, drawEllipsoid, drawL1Ball } from "./extended-sets.js";

/** A point that sets are drawn around. */
export interface Anchor {
  point: number[];
  /** The scale of lengths near it. */
  unit: number;
  /** How deep inside a set it may lie, in that unit. */
  depths: readonly number[];
}

function drawDepth(draw: Draw, { unit, depths }: Anchor): number {
  return unit * draw.pick(depths);
}

/** A set of the given kind that contains the anchor. */
export function drawSet(draw: Draw, kind: ConvexSet["kind"], anchor: Anchor): ConvexSet {
  const { point, unit } = anchor;
  const n = point.length;
  switch (kind) {
    case "space":
      return { kind };
    case "halfspace":
    case "hyperplane":
    case "slab": {
      // Along an axis at times: with a zero row of A, that makes Aᵀ normal vanish.
      const normal = draw.chance(1 / 4)
        ? toArray(axis(n, draw.int(0, n - 1), draw.pick([-2, -1, 1, 3])))
        : draw.direction(n);
      const level = inner(normal, point);
      const room = (): number => Math.ceil(lengthOf(normal)) * drawDepth(draw, anchor);
      if (kind === "slab") return { kind, normal, lower: level - room(), upper: level + room() };
      return { kind, normal, offset: kind === "halfspace" ? level + room() : level };
    }
    case "ball": {
      const shift = draw.grid(n, 4, 1 / 2);
      const radius = (unit * (Math.floor(8 * lengthOf(shift)) + 1)) / 8 + drawDepth(draw, anchor);
      return { kind, center: plus(point, unit, shift), radius };
    }
    case "box": {
      const bounded = draw.int(0, n - 1);
      const bounds = (sign: number): (number | null)[] =>
        point.map((entry, i) => (i !== bounded && draw.chance(1 / 4) ? null : entry + sign * drawDepth(draw, anchor)));
      return { kind, lower: bounds(-1), upper: bounds(1) };
    }
    case "affine": {
      const normals = draw.list(draw.int(1, Math.max(1, n - 1)), () => draw.direction(n, 2));
      return { kind, normals, offsets: normals.map((normal) => inner(normal, point)) };
    }
    case "simplex":
      return { kind, total: point.reduce((sum, entry) => sum + entry) };
    case "l1-ball":
      return drawL1Ball(draw, anchor, drawDepth(draw, anchor));
    case "ellipsoid":
      return drawEllipsoid(draw, anchor, drawDepth(draw, anchor));
    case "cone":
      return drawCone(anchor, drawDepth(draw, anchor)) ?? drawSet(draw, "halfspace", anchor);
  }
}
