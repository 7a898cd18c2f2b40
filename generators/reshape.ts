import { type Accepts, CONSTRAINT_SETS } from "../src/model/accepts.js";
import { type Constraint, type Instance, isSetConstraint } from "../src/model/instance.js";
import { denseRows } from "../src/model/matrix-data.js";
import { image, inner } from "../src/numeric/algebra.js";
import type { Draw } from "./parts/draw.js";
import { drawSet } from "./parts/sets.js";

/** The built-in families make instances of three classes. Each other class is derived from the class given here. */
export const CUT_FROM: Partial<Record<Accepts, Accepts>> = {
  equations: "linear",
  inequalities: "linear",
  split: "sets",
};

/** Turns an instance of the class `CUT_FROM[accepts]` into the class `accepts`, keeping its start and solution. */
export function cutTo(accepts: Accepts, sketch: Instance, draw: Draw): Instance {
  const { A, f = [], g = [], start, solution = [] } = sketch;
  const side = (constraints: Constraint[], point: number[]): Constraint[] => {
    if (accepts === "inequalities") return constraints;
    if (accepts === "split") {
      if (constraints.length > 0) return [draw.pick(constraints)];
      return [{ set: drawSet(draw, draw.pick(CONSTRAINT_SETS.split), { point, unit: 1, depths: [1] }) }];
    }
    return constraints.map((constraint): Constraint => {
      if (!isSetConstraint(constraint) || !("normal" in constraint.set)) return constraint;
      const { normal } = constraint.set;
      return { set: { kind: "hyperplane", normal, offset: inner(normal, point) } };
    });
  };
  return { A, f: side(f, solution), g: side(g, image(denseRows(A), solution)), start, solution };
}
