import type { CaseOptions } from "../../generators/cases.js";
import type { Report } from "../results/report.js";

/** The options that several public functions share. */

export interface ClaimOptions {
  /** Files that export claims or families of your own. These then replace the built-in ones as the default selection. */
  load?: readonly string[];
  /** Formulas to check. Their claims are `conjecture`, `conjecture-2`, and so on. */
  conjectures?: readonly string[];
  /** What every conjecture assumes: ids of hypotheses, or formulas. */
  assuming?: readonly string[];
}

export interface SelectionOptions extends CaseOptions, ClaimOptions {
  /** Drawn afresh by default, and given in the report. */
  seed?: number;
  /** Fixes or narrows parameters that the solver declares. */
  set?: Readonly<Record<string, number | { min: number; max: number }>>;
}

/** How a caller follows and ends a run. */
export interface Watch {
  /** Ends the run early, with a partial report. */
  signal?: AbortSignal;
  /**
   * Offers the report to give if the run were cut off now. It is `urgent` when it holds a new finding.
   * @internal
   */
  onPartial?(report: () => Report, urgent?: boolean): void;
}

const SELECTING = [
  "load",
  "conjectures",
  "assuming",
  "set",
  "minDimension",
  "maxDimension",
  "maxConstraints",
  "beta",
  "families",
  "extremal",
  "accepts",
  "controls",
  "iterations",
] as const;

export type Selection = Pick<SelectionOptions, (typeof SELECTING)[number]>;

/** The options that select cases and claims, and no others: workers get a copy, and shards are matched by its digest. */
export function selectionIn(options: SelectionOptions): Selection {
  return Object.fromEntries(SELECTING.map((key) => [key, options[key]]));
}
