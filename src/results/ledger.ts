import { awkwardClasses } from "../certificates/awkward.js";
import { classesOf } from "../certificates/classes.js";
import type { Run } from "../claim/run.js";
import { isSolvedAt } from "../claim/solved.js";
import type { Examination } from "../judge/examine.js";
import type { Outcome } from "../judge/judge.js";
import type { Abilities } from "../solver/solver.js";
import { Stepper } from "../solver/stepper.js";
import { counterexampleOf } from "./counterexample.js";
import type { Counterexample } from "./report.js";
import { type ClaimTotals, emptyTotals, firstInAlphabet, type Totals } from "./totals.js";

interface Found {
  index: number | undefined;
  outcome: Outcome;
}

const COUNTED_AS = { holds: "held", violated: "violated", inconclusive: "inconclusive", skipped: "skipped" } as const;
const ENDED_AS = { feasible: "feasible", budget: "budget", "gave-up": "gaveUp" } as const;

/** A start outside X does not count, since projecting onto X could make it feasible without any real step. */
function startsInfeasible(run: Run): boolean {
  const { problem } = run;
  return problem.violation(run.x(1)) > run.case.tolerance && problem.distanceToX(run.x(1)) <= run.pointError(1);
}

/** The yardstick for another solver: whether Algorithm 3.1 reaches the tolerance in as many steps. */
function builtInSolves({ case: { control, stepsize, iterations, tolerance, seed }, problem }: Run): boolean {
  const stepper = new Stepper(problem, { control, stepsize, seed });
  for (let k = 0; k < iterations; k++) {
    stepper.advance();
    if (problem.violation(stepper.x) <= tolerance) return true;
  }
  return false;
}

/** Adds one case to a claim's counts. Cases must come in the order of their indices. */
export function countOutcome(claim: ClaimTotals, outcome: Outcome, index?: number): void {
  const { verdict, skipReason, doubt, tightness, fault, omission } = outcome;
  claim[COUNTED_AS[verdict]]++;
  claim.fault = firstInAlphabet(claim.fault, fault);
  claim.omission = firstInAlphabet(claim.omission, omission);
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
    /** Given in a check only. An outside solver has its awkward cases counted, and is compared with Algorithm 3.1. */
    private readonly checked?: Abilities,
  ) {
    this.totals = emptyTotals(claims);
  }

  record({ run, outcomes }: Examination, index?: number): this {
    this.totals.cases++;
    outcomes.forEach((outcome, i) => {
      countOutcome(this.totals.claims[i], outcome, index);
      if (outcome.verdict !== "violated") return;
      const found = { index, outcome };
      this.first[i] ??= found;
      if (outcome.tightness > (this.mostSevere[i]?.outcome.tightness ?? 0)) this.mostSevere[i] = found;
    });
    if (run !== undefined) this.recordClasses(run);
    if (run !== undefined && !this.checked?.joint) this.recordEnding(run);
    return this;
  }

  private get isOutside(): boolean {
    return this.checked !== undefined && !this.checked.trusted;
  }

  private recordEnding(run: Run): void {
    const { endings } = this.totals;
    const { status, misbehaviour } = run.trace;
    if (misbehaviour !== undefined) endings.misbehaved++;
    else if (status !== undefined) endings[ENDED_AS[status]]++;
    if (!startsInfeasible(run)) return;
    endings.infeasibleStarts++;
    if (isSolvedAt(run, run.steps + 1)) endings.reached++;
    if (this.isOutside) endings.reachedByBuiltIn = (endings.reachedByBuiltIn ?? 0) + Number(builtInSolves(run));
  }

  private recordClasses(run: Run): void {
    const { classes } = this.totals;
    const found = classesOf(run.problem);
    if (run.provenance.promises === "algorithm-3.1") found.add(`control/${run.case.control.kind}`);
    if (this.isOutside) for (const name of awkwardClasses(run.case, run.problem)) found.add(name);
    if (run.case.instance.name !== undefined) found.add(`family/${run.case.instance.name}`);
    for (const name of found) classes[name] = (classes[name] ?? 0) + 1;
  }

  close(): Totals {
    const describe = (found: Found | undefined): Counterexample | undefined => {
      const counterexample = found && counterexampleOf(found.outcome);
      return counterexample && { ...counterexample, index: found.index };
    };
    this.totals.claims.forEach((claim, i) => {
      claim.first = describe(this.first[i]);
      claim.mostSevere = this.mostSevere[i] === this.first[i] ? claim.first : describe(this.mostSevere[i]);
    });
    return this.totals;
  }
}
