import { type Case, PROMISES, type Promises, type Trace } from "../model/case.js";
import { InputError, requireOneOf } from "../model/input-error.js";
import { requireId } from "../model/validate.js";
import type { Run } from "./run.js";
import type { Tally } from "./tally.js";

export interface Hypothesis {
  id: string;
  statement: string;
  holds(run: Run): boolean;
  /** Whether `explore --drop` may lift it. */
  droppable?: boolean;
  /** What must still be true of a case once the hypothesis is dropped. Anything goes by default. */
  whenDropped?(run: Run): boolean;
}

/** Another case for a claim that one left undecided. The run may end early, at an iterate that `until` accepts. */
export interface FollowUp {
  case: Case;
  until?(x: Float64Array): boolean;
  /** In place of the claim's own, if a part of it is enough to decide. */
  check?(run: Run, tally: Tally): void;
}

/** A statement that one finite run can refute. It sees a case and a trace, and not the solver that made them. */
export interface Claim {
  id: string;
  statement: string;
  /** A case on which one of these fails is skipped. They are tested in order. */
  hypotheses: readonly Hypothesis[];
  /** The least that a solver must promise for the claim to apply. "algorithm-3.1" by default. */
  needs?: Promises;
  /** Whether it looks at `run.replicas`. They are made only if some claim does. */
  sampled?: boolean;
  /** For a run of the built-in solver that left it undecided: a start or a budget that can decide it. */
  followUp?(run: Run): FollowUp | undefined;
  /** For a claim that a short run can only suspect: yields further cases to run, and returns the run to judge instead. */
  prolong?(run: Run): Generator<Case, Run, Trace>;
  /** A cheaper claim that fails wherever this one does. Shrinking follows it, and this one has the last word. */
  screening?: Claim;
  /** It is a statement of this project's, and not the paper's. */
  ours?: boolean;
  /** It says nothing about the run, so it cannot vouch for a solver or a file. */
  ignoresRun?: boolean;
  /** What it was made from, if it is a formula: the text, and the assumptions as ids or formulas. */
  formula?: { text: string; assuming: string[] };
  /**
   * Whether it must see a run from x_1 to the last iterate. If not, a long trace is given to it in pieces. A claim of
   * the user's own that is written as code needs the whole run, unless it says false.
   */
  wholeRun?: boolean;
  /** How many iterates two pieces must share for none of its comparisons to be cut in two. 1 by default. */
  overlap?(run: Run): number;
  /** Throws if it has a name that the solver cannot supply. */
  requireTerms?(solver: { builtIn: boolean; parameters?: Readonly<Record<string, unknown>> }): void;
  /** Makes its comparisons on the tally. */
  check(run: Run, tally: Tally): void;
}

export function defineClaim(claim: Claim): Claim {
  requireId(claim?.id, "claim");
  if (typeof claim.statement !== "string" || typeof claim.check !== "function" || !Array.isArray(claim.hypotheses)) {
    throw new InputError(`the claim ${claim.id} needs a statement, a list of hypotheses and a check function`);
  }
  requireOneOf("level", claim.needs ?? "algorithm-3.1", PROMISES, [claim.id, "needs"]);
  return claim;
}

export function appliesAt(claim: Claim, promises: Promises): boolean {
  return PROMISES.indexOf(promises) >= PROMISES.indexOf(claim.needs ?? "algorithm-3.1");
}
