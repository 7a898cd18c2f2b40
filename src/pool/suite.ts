import type { Round } from "../../generators/outside.js";
import type { GivenInstance } from "../model/case.js";
import type { OptionsOf } from "../model/option.js";
import type { CHECK_OPTIONS } from "../options/jobs.js";
import { type Selected, selectClaims } from "../plan/claims.js";
import { mayChooseCase, type Plan, roundOf } from "../plan/plan.js";

/** All that a check's cases and claims depend on, as plain data. A worker builds the same suite from a copy of it. */
export interface Job {
  options: OptionsOf<typeof CHECK_OPTIONS> & { figure?: boolean };
  given: readonly GivenInstance[];
}

export interface Suite extends Selected, Round {
  seed: number;
  mayChooseCase: boolean;
  figure: boolean;
}

export function buildSuite(plan: Plan, { options, given }: Job): Suite {
  // A command that repeats one case keeps --converges only because the cases depend on it.
  const converges = options.converges && options.case === undefined;
  return {
    seed: plan.seed,
    ...selectClaims(plan.catalogue, plan.abilities, {
      ...options,
      converges,
      onGiven: given.length > 0,
      warns: !plan.abilities.joint,
    }),
    ...roundOf(plan, given),
    mayChooseCase: mayChooseCase(plan, given),
    figure: options.figure !== false,
  };
}
