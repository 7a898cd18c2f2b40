import type { Arbitrary } from "fast-check";
import type { Claim } from "../claim/claim.js";
import type { Figure } from "../claim/figure.js";
import { MalformedClaim } from "../claim/malformed.js";
import type { Run } from "../claim/run.js";
import { Problem } from "../geometry/problem.js";
import { examine } from "../judge/examine.js";
import { followedUp } from "../judge/follow-up.js";
import type { Case } from "../model/case.js";
import { messageOf } from "../model/input-error.js";
import { valueAt } from "../numeric/sampling.js";
import { Ledger, startsInfeasible } from "../results/ledger.js";
import { better, type Totals } from "../results/totals.js";
import { MisdeclaredSolver, type Runner } from "../solver/solver.js";
import { Stepper } from "../solver/stepper.js";

/** What a check runs. */
export interface Suite {
  seed: number;
  claims: readonly Claim[];
  /** Case i comes from the arbitrary at i modulo their number. */
  sources: readonly Arbitrary<Case>[];
  /** Whether a claim that a case leaves undecided gets a start or a budget of its own. */
  followsUp?: boolean;
  illustrate(run: Run): Omit<Figure, "index"> | undefined;
}

/** Indices from `from` up to, but not including, `to`. */
export interface CaseRange {
  from: number;
  to: number;
}

/** The figure is chosen among this many cases, so that drawing it costs a long run nothing. */
const FIGURE_CANDIDATES = 64;

/** The yardstick for an outside solver: whether Algorithm 3.1 reaches the tolerance in as many steps. */
function builtInSolves({ case: { control, stepsize, iterations, tolerance, seed }, problem }: Run): boolean {
  const stepper = new Stepper(problem, { control, stepsize, seed });
  for (let k = 0; k < iterations; k++) {
    stepper.advance();
    if (problem.violation(stepper.x) <= tolerance) return true;
  }
  return false;
}

/** Runs spans of a suite's cases on one solver. */
export class Batcher {
  /** The claims whose failure has been handed back already. */
  private readonly failed = new Set<number>();
  /** The last one, which lends what it knows of A to the next on the same instance. */
  private problem?: Problem;

  constructor(
    private readonly suite: Suite,
    private readonly runner: Runner,
    /** How long a batch may take before it returns. */
    private readonly sliceMs: number,
    private readonly signal?: AbortSignal,
  ) {}

  /**
   * The totals of the first cases of a span. It returns early with a new finding, or when its time is up, so that
   * little is lost if a later case never ends. Totals add up to the same wherever the cuts fall.
   */
  async run({ from, to }: CaseRange): Promise<Totals> {
    const { suite, runner, signal, failed } = this;
    const ledger = new Ledger(suite.claims.length, [], !runner.builtIn);
    const { totals } = ledger;
    const [known, deadline] = [failed.size, performance.now() + this.sliceMs];
    for (let index = from; index < to && !signal?.aborted; index++) {
      const testCase = valueAt(suite.sources[index % suite.sources.length], suite.seed, index);
      try {
        this.problem = new Problem(testCase.instance, testCase.start, this.problem);
        const first = await examine(testCase, suite.claims, runner, [], this.problem);
        const examination = suite.followsUp ? followedUp(first, suite.claims) : first;
        // An interrupted solver was killed by us, and that is no finding.
        if (!runner.builtIn && signal?.aborted) break;
        const figure = index < FIGURE_CANDIDATES && examination.run ? suite.illustrate(examination.run) : undefined;
        totals.figure = better(totals.figure, figure && { ...figure, index }, ({ interest }) => interest);
        ledger.record(examination, index);
        if (!runner.builtIn && examination.run && startsInfeasible(examination.run))
          totals.endings.reachedByBuiltIn =
            (totals.endings.reachedByBuiltIn ?? 0) + Number(builtInSolves(examination.run));
        for (const [i, { verdict }] of examination.outcomes.entries()) if (verdict === "violated") failed.add(i);
      } catch (error) {
        if (error instanceof MisdeclaredSolver || error instanceof MalformedClaim) throw error;
        if (!signal?.aborted) totals.lost.push({ index, message: messageOf(error) });
      }
      if (failed.size > known || performance.now() > deadline) break;
    }
    return ledger.close();
  }
}
