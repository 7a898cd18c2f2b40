import { illustrate } from "../../properties/figure.js";
import type { Suite } from "../engine/batch.js";
import type { GivenInstance } from "../model/case.js";
import type { AnyClaim } from "../plan/catalogue.js";
import { selectClaims } from "../plan/claims.js";
import { followsUp, type Plan, type Request, sourcesOf } from "../plan/plan.js";

/** All that a check's cases and claims depend on. A worker builds the same suite from a copy of it. */
export interface Job extends Request {
  claims?: readonly (string | AnyClaim)[];
  given: readonly GivenInstance[];
  figure?: boolean;
}

export function buildSuite(plan: Plan, { claims, given, figure = true }: Job): Suite & { decisive: string[] } {
  return {
    seed: plan.seed,
    ...selectClaims(plan.catalogue, claims, plan.solver.builtIn, !plan.solver.builtIn || given.length > 0),
    sources: sourcesOf(plan, given),
    followsUp: followsUp(plan, given),
    illustrate: figure ? illustrate : () => undefined,
  };
}
