import { illustrate } from "../../properties/figure.js";
import type { GivenInstance } from "../model/case.js";
import type { AnyClaim } from "../plan/catalogue.js";
import { type Selected, selectClaims } from "../plan/claims.js";
import { followsUp, type Plan, type Request, sourcesOf } from "../plan/plan.js";
import type { Suite } from "./batch.js";

/** All that a check's cases and claims depend on. A worker builds the same suite from a copy of it. */
export interface Job extends Request {
  claims?: readonly (string | AnyClaim)[];
  given: readonly GivenInstance[];
  figure?: boolean;
  /** The user asked for convergence to be checked, whichever claims they chose. */
  converges?: boolean;
}

export function buildSuite(plan: Plan, { claims, given, converges, figure = true }: Job): Suite & Selected {
  const { builtIn } = plan.solver;
  return {
    seed: plan.seed,
    ...selectClaims(plan.catalogue, claims, { builtIn, vouching: !builtIn || given.length > 0, converges }),
    sources: sourcesOf(plan, given),
    followsUp: followsUp(plan, given),
    illustrate: figure ? illustrate : () => undefined,
  };
}
