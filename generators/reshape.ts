import { type Accepts, CONSTRAINT_SETS, DOMAINS } from "../src/model/accepts.js";
import { type Constraint, type ConvexSet, type Instance, isSetConstraint } from "../src/model/instance.js";
import { denseRows } from "../src/model/matrix-data.js";
import { image, inner, lengthOf, minus } from "../src/numeric/algebra.js";
import { nearestPowerOfTwo } from "./parts/algebra.js";
import type { Draw } from "./parts/draw.js";
import { drawSet } from "./parts/sets.js";

/** The built-in families make instances of three classes. Each other class is derived from the class given here. */
export const CUT_FROM: Partial<Record<Accepts, Accepts>> = {
  equations: "linear",
  "bounded-equations": "linear",
  inequalities: "linear",
  ranges: "linear",
  split: "sets",
};

/** A row as one of the given kind. An equation passes through the point, and a slab has the point well inside. */
function asKind(kind: ConvexSet["kind"], constraint: Constraint, point: number[]): Constraint {
  if (kind === "halfspace" || !isSetConstraint(constraint) || !("offset" in constraint.set)) return constraint;
  const { normal, offset } = constraint.set;
  const level = inner(normal, point);
  if (kind === "hyperplane") return { set: { kind, normal, offset: level } };
  return { set: { kind: "slab", normal, lower: level - 2 * Math.abs(offset - level), upper: Math.max(level, offset) } };
}

/** Turns an instance of the class `CUT_FROM[accepts]` into the class `accepts`, keeping its start and solution. */
export function cutTo(accepts: Accepts, sketch: Instance, draw: Draw): Instance {
  const { A, X, f = [], g = [], start, solution = [] } = sketch;
  const kinds = CONSTRAINT_SETS[accepts];
  const side = (constraints: Constraint[], point: number[]): Constraint[] => {
    if (accepts !== "split")
      return constraints.map((constraint) => asKind(kinds.length > 1 ? draw.pick(kinds) : kinds[0], constraint, point));
    if (constraints.length > 0) return [draw.pick(constraints)];
    return [{ set: drawSet(draw, draw.pick(kinds), { point, unit: 1, depths: [1] }) }];
  };
  const domain = X && DOMAINS[accepts].includes("box") && { X };
  return { A, ...domain, f: side(f, solution), g: side(g, image(denseRows(A), solution)), start, solution };
}

/** In a class whose X is always a box, an instance on the whole space gets a wide box around its start and solution. */
export function inDomainOf(accepts: Accepts, sketch: Instance): Instance {
  const { X = { kind: "space" }, start, solution } = sketch;
  if (X.kind !== "space" || DOMAINS[accepts].includes("space") || !start || !solution) return sketch;
  const room = 2 * nearestPowerOfTwo(lengthOf(minus(start, solution)));
  const [lower, upper] = [-room, room].map((shift) => solution.map((entry) => entry + shift));
  return { ...sketch, X: { kind: "box", lower, upper } };
}
