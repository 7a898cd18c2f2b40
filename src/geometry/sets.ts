import { type Path, requireOneOf } from "../model/input-error.js";
import type { ConvexSet, SetOf } from "../model/instance.js";
import { compileAffine } from "./sets/affine.js";
import { compileBall } from "./sets/ball.js";
import { compileBand } from "./sets/band.js";
import { compileBox } from "./sets/box.js";
import { compileCone } from "./sets/cone.js";
import { compileEllipsoid } from "./sets/ellipsoid.js";
import { compileL1Ball } from "./sets/l1-ball.js";
import type { Shape } from "./sets/shape.js";
import { compileSimplex } from "./sets/simplex.js";
import { Space } from "./sets/space.js";

export { Band } from "./sets/band.js";
export type { Shape };

type Compiler<Set> = (set: Set, n: number, path: Path) => Shape;

const COMPILERS: { [Kind in ConvexSet["kind"]]: Compiler<SetOf<Kind>> } = {
  space: () => new Space(),
  halfspace: compileBand,
  hyperplane: compileBand,
  slab: compileBand,
  ball: compileBall,
  box: compileBox,
  affine: compileAffine,
  simplex: compileSimplex,
  "l1-ball": compileL1Ball,
  ellipsoid: compileEllipsoid,
  cone: compileCone,
};
const KINDS = Object.keys(COMPILERS) as ConvexSet["kind"][];

export function compileSet(set: ConvexSet, n: number, path: Path): Shape {
  return (COMPILERS[requireOneOf("kind of set", set?.kind, KINDS, path)] as Compiler<ConvexSet>)(set, n, path);
}
