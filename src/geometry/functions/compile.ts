import { InputError, type Path, showValue, unknownName } from "../../model/input-error.js";
import { type Constraint, isCallback, isSetConstraint } from "../../model/instance.js";
import { requireFewConstraints, requireList } from "../../model/validate.js";
import { compileCallback } from "./callback.js";
import { CobbDouglasFunction } from "./cobb-douglas.js";
import { CombinedFunction } from "./combined.js";
import type { ConstraintFunction } from "./constraint-function.js";
import { DistanceFunction } from "./distance.js";
import { QuadraticFunction } from "./quadratic.js";
import { compileRatio } from "./ratio.js";
import { compileSharpe } from "./sharpe.js";

const KINDS = ["set", "max", "min", "ratio", "sharpe", "cobb-douglas", "quadratic"];

export function compileConstraints(constraints: Constraint[], dimension: number, path: Path): ConstraintFunction[] {
  requireFewConstraints(requireList(constraints, undefined, path).length, path);
  return constraints.map((constraint, i) => compileConstraint(constraint, dimension, [...path, i]));
}

export function compileConstraint(constraint: Constraint, dimension: number, path: Path = []): ConstraintFunction {
  if (typeof constraint !== "object" || constraint === null) {
    throw new InputError(`expected a constraint, got ${showValue(constraint)}`, path);
  }
  if (isSetConstraint(constraint)) return new DistanceFunction(constraint, dimension, path);
  if (isCallback(constraint)) return compileCallback(constraint, dimension, path);
  switch (constraint.kind) {
    case "max":
    case "min": {
      const parts = compileConstraints(constraint.of, dimension, [...path, "of"]);
      if (parts.length === 0) throw new InputError("needs at least one constraint, got none", [...path, "of"]);
      return new CombinedFunction(constraint.kind, parts);
    }
    case "ratio":
      return compileRatio(constraint, dimension, path);
    case "sharpe":
      return compileSharpe(constraint, dimension, path);
    case "cobb-douglas":
      return new CobbDouglasFunction(constraint, dimension, path);
    case "quadratic":
      return new QuadraticFunction(constraint, dimension, path);
    default:
      throw new InputError(unknownName("kind of constraint", (constraint as Constraint).kind, KINDS), path);
  }
}
