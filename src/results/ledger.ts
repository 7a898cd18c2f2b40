import { awkwardClasses } from "../certificates/awkward.js";
import { classesOf } from "../certificates/classes.js";
import type { Run } from "../claim/run.js";
import { isSolvedAt } from "../claim/solved.js";
import type { Examination } from "../judge/examine.js";
import type { Outcome } from "../judge/judge.js";
import { describeViolation } from "./counterexample.js";
import type { Counterexample } from "./report.js";
import { type ClaimTotals, emptyTotals, leastOf, type Totals } from "./totals.js";

interface Found {
  index: number | undefined;
  run: Run;
  outcome: Outcome;
}

const COUNTED_AS = { holds: "held", violated: "violated", inconclusive: "inconclusive", skipped: "skipped" } as const;
const ENDED_AS = { feasible: "feasible", budget: "budget", "gave-up": "gaveUp" } as const;

/** A start outside X does not count: the projection alone would mend that for a solver that never moves. */
export function startsInfeasible(run: Run): boolean {
  const { problem } = run;
  return problem.violation(run.x(1)) > run.case.tolerance && problem.distanceToX(run.x(1)) <= run.pointError(1);
}

/** Adds one case to a claim's counts. Cases must come in the order of their indices. */
export function countOutcome(claim: ClaimTotals, outcome: Outcome, index?: number): void {
  const { verdict, skipReason, doubt, tightness, fault, omission } = outcome;
  claim[COUNTED_AS[verdict]]++;
  if (fault !== undefined) claim.fault = leastOf(claim.fault, fault);
  if (omission !== undefined) claim.omission = leastOf(claim.omission, omission);
  if (skipReason !== undefined) claim.skippedBecause[skipReason] = (claim.skippedBecause[skipReason] ?? 0) + 1;
  if (verdict === "holds" || verdict === "violated") claim.tightness = Math.max(claim.tightness ?? 0, tightness);
  if (doubt === undefined) return;
  const { kind, step, part } = doubt;
  claim.inconclusiveBecause[kind] = (claim.inconclusiveBecause[kind] ?? 0) + 1;
  if ((step ?? part) !== undefined && claim.inconclusiveAt?.[kind] === undefined)
    claim.inconclusiveAt = { ...claim.inconclusiveAt, [kind]: { index, step, part } };
}

/** Counts examinations, given in the order of their indices. Only the failures that it keeps get described. */
export class Ledger {
  readonly totals: Totals;
  private readonly first: (Found | undefined)[] = [];
  private readonly mostSevere: (Found | undefined)[] = [];

  constructor(
    claims: number,
    private readonly dropped: readonly string[] = [],
    /** Whether the cases are an outside solver's, whose spread of awkward features is counted too. */
    private readonly outside = false,
  ) {
    this.totals = emptyTotals(claims);
  }

  record({ run, outcomes }: Examination, index?: number): void {
    this.totals.cases++;
    outcomes.forEach((outcome: Outcome & { run?: Run }, i) => {
      const { verdict, tightness } = outcome;
      countOutcome(this.totals.claims[i], outcome, index);
      if (verdict !== "violated" || run === undefined) return;
      const found = { index, run: outcome.run ?? run, outcome };
      this.first[i] ??= found;
      if (tightness > (this.mostSevere[i]?.outcome.tightness ?? 0)) this.mostSevere[i] = found;
    });
    if (run !== undefined) this.recordRun(run);
  }

  private recordRun(run: Run): void {
    const { endings, classes } = this.totals;
    const { status, misbehaviour } = run.trace;
    if (misbehaviour !== undefined) endings.misbehaved++;
    else if (status !== undefined) endings[ENDED_AS[status]]++;
    if (startsInfeasible(run)) {
      endings.infeasibleStarts++;
      if (isSolvedAt(run, run.steps + 1)) endings.reached++;
    }
    const found = classesOf(run.problem);
    if (run.provenance.promises === "algorithm-3.1") found.add(`control/${run.case.control.kind}`);
    if (this.outside) for (const name of awkwardClasses(run.case, run.problem)) found.add(name);
    if (run.case.instance.name !== undefined) found.add(`family/${run.case.instance.name}`);
    for (const name of found) classes[name] = (classes[name] ?? 0) + 1;
  }

  close(): Totals {
    const describe = (found: Found | undefined): Counterexample | undefined => {
      if (found?.outcome.violation === undefined) return undefined;
      const { index, run, outcome } = found;
      return {
        ...describeViolation(run, found.outcome.violation, outcome.tightness, this.dropped),
        ...(index !== undefined && { index }),
      };
    };
    this.totals.claims.forEach((claim, i) => {
      claim.first = describe(this.first[i]);
      claim.mostSevere = this.mostSevere[i]?.run === this.first[i]?.run ? claim.first : describe(this.mostSevere[i]);
    });
    return this.totals;
  }
}
