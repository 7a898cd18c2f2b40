import type { Anchor, Draw } from "../../src/geometry/sets/draw.js";
import { kindOf } from "../../src/geometry/sets.js";
import type { ConvexSet } from "../../src/model/instance.js";

export type { Anchor };

/** A set of the given kind that contains the anchor. */
export function drawSet(draw: Draw, kind: ConvexSet["kind"], anchor: Anchor): ConvexSet {
  return kindOf({ kind }).draw(draw, anchor);
}
