import { setImmediate } from "node:timers/promises";
import { isInX } from "../certificates/membership.js";
import type { Claim } from "../claim/claim.js";
import type { Run } from "../claim/run.js";
import { margin } from "../claim/tally.js";
import { bulkOf } from "../edits/cut-down.js";
import { MOST_READ } from "../edits/plainer.js";
import { tryProblem } from "../edits/restate.js";
import { complexity, type Focus, isSimpler, MOST_FOLLOWED, simplifications } from "../edits/simplify.js";
import { Problem } from "../geometry/problem.js";
import { examine } from "../judge/examine.js";
import type { Outcome, Refutation } from "../judge/judge.js";
import type { Case } from "../model/case.js";
import { isAllowedStepsize, isRunnable } from "../model/check-case.js";
import { LIMITS } from "../model/limits.js";
import { BEYOND_DOUBT } from "../numeric/rounding.js";
import { caseOf, counterexampleOf, explanationOf } from "../results/counterexample.js";
import type { Counterexample } from "../results/report.js";
import type { Runner } from "../solver/solver.js";
import { withUnused } from "./unused.js";

/** Resets the part of a case that shrinking or searching must not vary. */
export type Pin = (testCase: Case) => Case | undefined;

export interface Shrinking {
  claim: Claim;
  runner: Runner;
  pin?: Pin;
  signal?: AbortSignal;
}

/**
 * Effort is counted and not timed, so that the result is the same on any machine. A run costs its steps and a fixed
 * part, both scaled by the size of the instance; writing a candidate down costs 1.
 */
const EFFORT = { quick: 200_000, slow: 60_000, perRun: 40, perRestart: 200, perTimeout: 30_000 };
/** However large a case is, there is effort for this many runs, of which the first may already cut it down. */
const FEWEST_RUNS = 16;
/**
 * An inequality that fails late gets extra effort for this many runs of its length, up to five times the usual in all.
 */
const LONG_RUNS = 1000;

/**
 * How many times larger than the first case a candidate may be. Restarting a run that diverges from its last step would
 * give a start next to the limit on numbers, where a correct solver can overflow too.
 */
const GROWTH = 1000;

interface Failing extends Outcome {
  run: Run;
  violation: Refutation;
  complexity: number[];
}

function isLateInequality({ failure: { left, step = 0 } }: Counterexample): boolean {
  return left !== undefined && step > MOST_FOLLOWED;
}

function focusOf({ run, violation: { step, at } }: Failing): Focus {
  return { step, point: step === undefined ? undefined : run.trace.points[step - 1], witness: at?.witness };
}

class Shrinker {
  private effort: number;
  private readonly largestRunCost: number;
  private readonly tried = new Set<string>();
  private readonly leastMargin: number;
  private readonly startsInX: boolean;
  private readonly largestSize: number;
  /** The last problem that failed. Edits that keep A reuse what was computed about it. */
  private problem: Problem;

  constructor(
    private readonly found: Counterexample,
    private readonly task: Shrinking,
  ) {
    const { left = 1, right = 0, slack = 0, step = 0 } = found.failure;
    const effort = task.runner.abilities.quick ? EFFORT.quick : EFFORT.slow;
    this.effort = effort + (isLateInequality(found) ? Math.min(4 * effort, LONG_RUNS * step) : 0);
    this.largestRunCost = effort / FEWEST_RUNS;
    const problem = new Problem(found.instance, found.start);
    this.problem = problem;
    this.startsInX = isInX(problem, problem.start);
    this.largestSize = GROWTH * Math.max(1, problem.size);
    this.leastMargin = Math.min(BEYOND_DOUBT, margin({ left, right, slack }));
  }

  private get exhausted(): boolean {
    return this.effort <= 0 || this.task.signal?.aborted === true;
  }

  private spend(amount: number, { instance }: Case): void {
    this.effort -= Math.max(amount, Math.min(this.largestRunCost, (amount * bulkOf(instance)) / 256));
  }

  /** Large cases are not remembered: few of them are tried, and each would be kept as text. */
  private isNew(candidate: Case): boolean {
    if (bulkOf(candidate.instance) > MOST_READ) return true;
    const known = this.tried.size;
    return this.tried.add(JSON.stringify(candidate)).size > known;
  }

  /** The case's failure, if the hypotheses hold, the same claim fails for the same cause, and it is clear of rounding. */
  private async attempt(candidate: Case): Promise<Failing | undefined> {
    const { claim, runner } = this.task;
    const problem = isRunnable(candidate) ? tryProblem(candidate.instance, candidate.start, this.problem) : undefined;
    if (problem === undefined || problem.size > this.largestSize) return undefined;
    const { dropped } = this.found;
    const { run, outcomes } = await examine(candidate, [claim], runner, { dropped, problem, hurried: true });
    if (run === undefined) return undefined;
    const cost = run.replicas.reduce((steps, trace) => steps + trace.points.length, EFFORT.perRun);
    this.spend(cost, candidate);
    const { misbehaviour } = run.trace;
    if (misbehaviour) this.effort -= misbehaviour.kind === "timeout" ? EFFORT.perTimeout : EFFORT.perRestart;
    const { violation } = outcomes[0];
    if (
      violation === undefined ||
      this.task.signal?.aborted ||
      explanationOf(violation)?.cause !== this.found.failure.cause
    )
      return undefined;
    if ((violation.at && margin(violation.at) < this.leastMargin) || !obeysProtocol(run, dropped)) return undefined;
    // No generated case is without constraints, and a solver may fail on one for a reason of its own.
    if (problem.f.count + problem.g.count === 0 && !runner.abilities.trusted) return undefined;
    // A start outside X would be a second thing amiss with the case, even for a claim that allows it.
    if (this.startsInX && !isInX(problem, problem.start)) return undefined;
    this.problem = problem;
    return { ...outcomes[0], run, violation, complexity: complexity(run.case, violation.at?.witness) };
  }

  /**
   * A long run that ends where it fails has no step to spare, and almost any edit would put the failure just past its
   * end. So the edit is tried with more steps, and the run is then cut back. An overflow needs the most room: with one
   * constraint fewer it can take several times as long.
   */
  private async attemptWithRoom(candidate: Case, { run, violation }: Failing): Promise<Failing | undefined> {
    const { iterations } = candidate;
    const isCut =
      iterations > MOST_FOLLOWED && iterations === run.case.iterations && iterations - (violation.step ?? 0) <= 2;
    if (!isCut) return this.attempt(candidate);
    const room = Math.min(LIMITS.iterations, (violation.at ? 2 : 8) * iterations);
    const roomy = await this.attempt({ ...candidate, iterations: room });
    const step = roomy?.violation.step;
    if (step === undefined) return roomy;
    // A claim that judges a run by how it ends fails at the last step however many there are.
    const needed = step >= room ? iterations : step + iterations - (violation.step ?? 0);
    return (await this.attempt({ ...candidate, iterations: needed })) ?? roomy;
  }

  /** The first simplification, from `position` on, that still fails. */
  private async improve(current: Failing, from: number): Promise<{ failing: Failing; position: number } | undefined> {
    let position = -1;
    const { runner, pin = (testCase) => testCase } = this.task;
    const { parameters } = runner.info;
    for (const candidate of simplifications(current.run.case, current.run.problem, focusOf(current), parameters)) {
      this.spend(1, candidate);
      if (this.exhausted) return undefined;
      // Without a witness, `complexity` is a lower bound, so this skips only candidates that cannot be simpler.
      if (++position < from || !isSimpler(complexity(candidate), current.complexity)) continue;
      const pinned = pin(candidate);
      if (pinned === undefined || !this.isNew(pinned)) continue;
      const failing = await this.attemptWithRoom(pinned, current);
      if (failing && isSimpler(failing.complexity, current.complexity)) return { failing, position };
    }
    return undefined;
  }

  async run(): Promise<Failing | undefined> {
    let current = await this.attempt(caseOf(this.found));
    // After a success, continue from the same position in the list, and return to the large edits at its head
    // afterwards.
    let from = 0;
    while (current !== undefined && !this.exhausted) {
      const next = await this.improve(current, from);
      if (next === undefined && from === 0) break;
      current = next?.failing ?? current;
      from = next?.position ?? 0;
      await setImmediate();
    }
    return current;
  }
}

/**
 * Whether a case asks of a solver only what the protocol allows. The claims on a solver's conduct have no hypotheses
 * to keep shrinking from handing it an inconsistent problem or a stepsize outside (3.3).
 */
export function obeysProtocol({ case: { stepsize }, problem, solutions }: Run, dropped: readonly string[]): boolean {
  return (
    (isAllowedStepsize(problem, stepsize) || dropped.includes("stepsize")) &&
    (solutions.consistent || dropped.includes("consistency"))
  );
}

/** The claim without its confirmation at 50 digits, which for a sum over a long run costs many times the run itself. */
function inDoubles(claim: Claim): Claim {
  return {
    ...claim,
    check(run, tally) {
      claim.check(run, tally);
      const { violation } = tally;
      if (violation) tally.violation = { ...violation, inequality: { ...violation.inequality, precisely: undefined } };
    },
  };
}

/** The smallest failure that bounded effort finds from a given failure, or the given failure if it does not repeat. */
export async function shrink(found: Counterexample, task: Shrinking): Promise<Counterexample> {
  const { claim, runner, signal } = task;
  const cheap = isLateInequality(found) ? { ...task, claim: inDoubles(claim) } : task;
  const smallest = await new Shrinker(found, cheap).run();
  let shrunk = smallest && counterexampleOf(smallest);
  if (shrunk === undefined) return found;
  if (bulkOf(shrunk.instance) <= MOST_READ) shrunk = await withUnused(shrunk, cheap);
  if (cheap !== task || claim.moreRuns !== undefined) {
    // The trials used a quicker form of the claim. What is reported must fail the claim itself.
    if (signal?.aborted) return found;
    const { outcomes } = await examine(caseOf(shrunk), [claim], runner, { dropped: found.dropped });
    const full = counterexampleOf(outcomes[0]);
    if (full === undefined) return found;
    shrunk = { ...full, unused: shrunk.unused };
  }
  if (found.confirmed && !shrunk.confirmed) return found;
  return { ...shrunk, index: found.index };
}
