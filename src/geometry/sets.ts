import { type Path, requireOneOf } from "../model/input-error.js";
import type { ConvexSet } from "../model/instance.js";
import { affine } from "./sets/affine.js";
import { ball } from "./sets/ball.js";
import { halfspace, hyperplane, slab } from "./sets/band.js";
import { box } from "./sets/box.js";
import { cone } from "./sets/cone.js";
import { ellipsoid } from "./sets/ellipsoid.js";
import type { SetKind } from "./sets/kind.js";
import { l1Ball } from "./sets/l1-ball.js";
import type { Shape } from "./sets/shape.js";
import { simplex } from "./sets/simplex.js";
import { space } from "./sets/space.js";

export { Band } from "./sets/band.js";
export type { Shape };

/** Every kind of set. Schemas, messages and the catalogue of families follow this order, so a new kind goes last. */
export const SETS = [space, halfspace, hyperplane, slab, ball, box, affine, simplex, l1Ball, ellipsoid, cone];
export const EXTENSION_SETS = SETS.filter((kind) => "family" in kind);

export type ExtendedSet = Parameters<(typeof EXTENSION_SETS)[number]["compile"]>[0];
export type BasicSet = Exclude<Parameters<(typeof SETS)[number]["compile"]>[0], ExtendedSet>;

const NAMES = SETS.map(({ kind }) => kind);

export function kindOf(set: Pick<ConvexSet, "kind">, path: Path = []): SetKind<ConvexSet> {
  return SETS[NAMES.indexOf(requireOneOf("kind of set", set?.kind, NAMES, path))];
}

export function compileSet(set: ConvexSet, n: number, path: Path): Shape {
  return kindOf(set, path).compile(set, n, path);
}
