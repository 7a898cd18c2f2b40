import type { Arbitrary } from "fast-check";
import type { Problem } from "../src/geometry/problem.js";
import type { Accepts } from "../src/model/accepts.js";
import type { Case } from "../src/model/case.js";
import { InputError } from "../src/model/input-error.js";
import type { ErrorBound, Instance } from "../src/model/instance.js";
import { requireId } from "../src/model/validate.js";

export interface FamilyOptions {
  /** Bounds on n and m. */
  minDimension: number;
  maxDimension: number;
  /** A bound on M and on N. */
  maxConstraints: number;
  /** The Hölder order to aim for, if the caller named one. */
  beta: number | undefined;
  accepts: Accepts;
  /** Asks for well-scaled instances with room inside S, so that any sound first-order method can finish. */
  gentle: boolean;
}

export type Staging = Pick<Case, "control" | "stepsize" | "iterations">;
/** An instance. It has a `run` if it comes close to a bound only under that control, stepsize and budget. */
export type Sketch = Instance & { run?: Staging };

/** A kind of instance, consistent by construction. */
export interface Family {
  id: string;
  description: string;
  /** Instances with a `start` and a `solution`. β, L, q and κ are derived where they are left out. */
  instances(options: FamilyOptions): Arbitrary<Sketch>;
  /**
   * Whether the family can meet the options. By default it can if `accepts` is "any" and `gentle` is false. A built-in
   * family may be asked for a wider class than the one that is `wanted`, which its instances are then cut to.
   */
  supports?(options: FamilyOptions, wanted?: Accepts): boolean;
  /** What a solver must say that it understands to be given this family, such as "l1-ball". */
  needs?: readonly string[];
  /** The family's own q and κ, if they are better than those from a Slater point or from independent normals. */
  errorBound?(problem: Problem): ErrorBound | undefined;
  /** Whether the family is built to come close to one of the paper's bounds. */
  extremal?: boolean;
  /** The stepsizes to draw from, as shares of the limit 1/θ. */
  stepShares?: readonly number[];
  /** How often the family is drawn, relative to the others. The default is 1. */
  weight?: number;
}

export function defineFamily(family: Family): Family {
  requireId(family?.id, "family");
  if (typeof family.instances !== "function")
    throw new InputError(`the family ${family.id} needs an instances function`);
  return family;
}
