import { illustrate } from "../../properties/figure.js";
import type { GivenInstance } from "../model/case.js";
import type { OptionsOf } from "../model/option.js";
import type { CHECK_OPTIONS } from "../options/jobs.js";
import { type Selected, selectClaims } from "../plan/claims.js";
import { mayChooseCase, type Plan, sourcesOf } from "../plan/plan.js";
import type { Suite } from "./batch.js";

/** All that a check's cases and claims depend on, as plain data. A worker builds the same suite from a copy of it. */
export interface Job {
  options: OptionsOf<typeof CHECK_OPTIONS> & { figure?: boolean };
  given: readonly GivenInstance[];
}

export function buildSuite(plan: Plan, { options, given }: Job): Suite & Selected {
  // A command that repeats one case keeps --converges only because the cases depend on it.
  const converges = options.converges && options.case === undefined;
  return {
    seed: plan.seed,
    ...selectClaims(plan.catalogue, plan.abilities, { ...options, converges, onGiven: given.length > 0 }),
    sources: sourcesOf(plan, given),
    mayChooseCase: mayChooseCase(plan, given),
    illustrate: options.figure === false ? () => undefined : illustrate,
  };
}
