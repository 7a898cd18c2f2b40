import type { Figure } from "../claim/figure.js";
import type { Case } from "../model/case.js";
import type { SolverInfo } from "../solver/solver.js";

/** The result of `check`, `audit`, `explore`, `replay` and `merge`, as plain data. docs/reports.md describes it. */

export const REPORT_FORMAT = "fejer/report@1";
export const VERDICTS = ["holds", "violated", "inconclusive", "skipped"] as const;
export type Verdict = (typeof VERDICTS)[number];

/** What went wrong in one case. */
export interface Failure {
  /** In the form "left ≤ right", or a rule in words, which then has no sides. */
  inequality: string;
  left?: number;
  right?: number;
  /** The part of left − right that rounding could explain. */
  slack?: number;
  /** Both sides at 50 digits. */
  precise?: { left: string; right: string };
  tightness: number;
  /** The k in the inequality: a step, the first step of a window, or an iterate. For a crash, the step not taken. */
  step?: number;
  /** The solution z in the inequality. */
  witness?: number[];
  cause?: string;
  details: string[];
  /** The tail of what the solver printed. */
  output?: string;
}

export interface Counterexample extends Case {
  /** Whether the violation survives at 50 digits. A statistical one has a `confidence` instead. */
  confirmed: boolean;
  confidence?: number;
  failure: Failure;
  /** Hypotheses that were lifted. */
  dropped: string[];
  /** The iterates up to x_{k+1}, for the k of the failure; the last 200 at most. */
  path: number[][];
  /** The generated case that it is, or was shrunk from. */
  index?: number;
  file?: string;
  /** Runs it again. */
  command?: string;
}

export interface Counts {
  held: number;
  violated: number;
  inconclusive: number;
  skipped: number;
}

export interface ClaimReport extends Counts {
  id: string;
  statement: string;
  verdict: Verdict;
  /** The largest share of the bound that was used; null if no case decided the claim. */
  tightness: number | null;
  /** The skipped cases, by the first thing that they lacked. */
  skippedBecause: Record<string, number>;
  /** The smallest failure. */
  counterexample?: Counterexample;
  /** The failure of greatest tightness, as it was found. */
  mostSevere?: Counterexample;
  /** The user's reason for expecting this claim to fail. It then does not fail the run. */
  expectedFailure?: string;
}

/** How the solver's runs ended. */
export interface Endings {
  feasible: number;
  budget: number;
  gaveUp: number;
  misbehaved: number;
  /** Runs that began infeasible, and those of them that ended feasible by our own evaluation. */
  infeasibleStarts: number;
  reached: number;
}

export interface Threshold {
  parameter: string;
  /** The value nearest the safe side at which a counterexample was found; null if there was none. */
  value: number | null;
  /** Which side of that value fails. */
  fails: "above" | "below";
  normA?: number;
  /** False if the budget ended while the value could still have moved. */
  settled: boolean;
}

export interface SearchReport {
  claim: string;
  dropped: string[];
  /** The best tightness so far, each time it rose. */
  progress: { cases: number; tightness: number }[];
  best?: Case;
  threshold?: Threshold;
}

export interface Report {
  format: typeof REPORT_FORMAT;
  /** What made it. A merged report keeps "check". */
  command: "check" | "audit" | "explore" | "replay";
  seed: number;
  /** The cases that were run. */
  cases: number;
  verdict: Exclude<Verdict, "skipped">;
  /** Why there is no verdict, when there is none. */
  reason?: string;
  /** The run was cut short, or a shard is missing. */
  partial?: boolean;
  solver: Required<SolverInfo> & { builtIn: boolean };
  claims: ClaimReport[];
  endings: Endings;
  /** How many cases fell in each class, such as "A/tall". */
  classes: Record<string, number>;
  /** Cases that could not be judged, because a worker died or a claim threw. */
  lost: { index: number; message: string }[];
  /** Saved counterexamples that were run first. */
  saved: { file: string; claim: string; verdict: Verdict }[];
  notes: string[];
  /** What the cases and the verdict of a `check` depend on. Shards must agree on it. */
  plan?: {
    cases: number;
    generated: boolean;
    /** The claims of which at least one must be decided. */
    decisive: string[];
    fingerprint: string;
    /** Set if a given instance is inconsistent. */
    diagnosis?: string;
  };
  shard?: { index: number; count: number };
  figure?: Figure;
  search?: SearchReport;
}
