import { setImmediate } from "node:timers/promises";
import type { Arbitrary } from "fast-check";
import type { Run } from "../claim/run.js";
import { tryProblem } from "../edits/restate.js";
import { isAccepted } from "../geometry/accepted.js";
import type { Problem } from "../geometry/problem.js";
import { examine } from "../judge/examine.js";
import type { Outcome } from "../judge/judge.js";
import type { Accepts } from "../model/accepts.js";
import type { Case } from "../model/case.js";
import { isRunnable } from "../model/check-case.js";
import { type Random, randomItem, seededRandom } from "../numeric/random.js";
import { valueAt } from "../numeric/sampling.js";
import { Ledger } from "../results/ledger.js";
import type { SearchReport } from "../results/report.js";
import { obeysProtocol, type Pin, type Shrinking } from "../shrink/shrink.js";
import { breakHypotheses } from "./break-hypotheses.js";
import { covering } from "./coverage.js";
import { changeLength, moveParameter, perturb, restructure, retune } from "./moves.js";
import { StepBudget } from "./step-budget.js";

interface Search extends Omit<Shrinking, "pin"> {
  dropped: readonly string[];
  source: Arbitrary<Case>;
  /** The class of instances that both the source and the search must stay within. */
  accepts: Accepts;
  /** The length of the runs to start from, if the user named one. */
  iterations?: number;
  seed: number;
  /** The search ends at whichever comes first. */
  cases: number;
  seconds: number;
  /** `share` is the part of the budget that is spent. */
  onProgress?(share: number, tightness: number): void;
  /** Called whenever there is a better case to report, with whether it is the first that fails. */
  onBest?(firstFailure: boolean): void;
}

export interface Trial {
  run: Run;
  outcome: Outcome;
  score: number;
}

/**
 * A climb starts from the best of this many fresh draws. The number grows while climbs gain nothing, since a rare start
 * is then more likely to help.
 */
const DRAWS = { fewest: 4, most: 32 };
/** A climb ends after this many moves in a row without a gain. */
const PATIENCE = 40;
/** What a longer run must multiply the score by to be worth its steps. */
const WORTH_LENGTHENING = 1.01;

/** An inconclusive case still guides the search, but scores below a decided case that is equally close to failing. */
function scoreOf({ verdict, tightness, closeness }: Outcome): number {
  return verdict === "skipped" ? -1 : verdict === "inconclusive" ? closeness / 2 : tightness;
}

/**
 * A (1+1) evolution strategy on the numbers of a case, with the one-fifth rule for its step, mixed with changes of
 * structure and parameters, and restarted from fresh draws or from the best case so far.
 */
export class Searcher {
  readonly ledger: Ledger;
  /** The decided case of greatest tightness. */
  best: Trial | undefined;
  covered: SearchReport["covered"];
  readonly progress: SearchReport["progress"] = [];
  private readonly random: Random;
  private readonly stepBudget: StepBudget;
  private atLimit: { score: number; steps: number } | undefined;
  private readonly began = performance.now();
  private lastPause = this.began;
  private draws = 0;
  private climbsWithoutGain = 0;
  /** The last problem. Moves that keep A reuse what was computed about it. */
  private problem: Problem | undefined;
  /** Candidates that could not even be run. They count a little, so that a search with no valid ones ends. */
  private refused = 0;

  constructor(readonly search: Search) {
    this.ledger = new Ledger(1);
    this.random = seededRandom("search", search.seed);
    this.stepBudget = new StepBudget(search.runner.abilities, search.iterations);
  }

  /** The length of the longest run allowed, if the score was still rising there and was at least half of the best. */
  get stepLimit(): number | undefined {
    const { atLimit, best } = this;
    return atLimit && atLimit.score >= (best?.score ?? 0) / 2 ? atLimit.steps : undefined;
  }

  get cases(): number {
    return this.ledger.totals.cases;
  }

  private get spent(): number {
    const { cases, seconds } = this.search;
    return Math.max(
      this.cases / cases,
      this.refused / (64 * cases),
      (performance.now() - this.began) / (1000 * seconds),
    );
  }

  get done(): boolean {
    return this.spent >= 1 || this.search.signal?.aborted === true;
  }

  async attempt(candidate: Case | undefined): Promise<Trial | undefined> {
    const { claim, runner, dropped, accepts, signal, onProgress } = this.search;
    if (performance.now() - this.lastPause > 50) {
      onProgress?.(this.spent, this.best?.score ?? 0);
      await setImmediate();
      this.lastPause = performance.now();
    }
    const allowed = candidate && isRunnable(candidate) && isAccepted(candidate.instance, accepts);
    const problem = allowed ? tryProblem(candidate.instance, candidate.start, this.problem) : undefined;
    if (candidate === undefined || problem === undefined || this.done) return this.refuse();
    this.problem = problem;
    const examination = await examine(candidate, [claim], runner, { dropped, problem });
    if (signal?.aborted) return undefined;
    const { run, outcomes } = examination;
    if (
      run !== undefined &&
      outcomes[0].verdict !== "skipped" &&
      !runner.abilities.trusted &&
      !obeysProtocol(run, dropped)
    )
      return this.refuse();
    this.ledger.record(examination);
    if (run === undefined) return undefined;
    const trial = { run, outcome: outcomes[0], score: scoreOf(outcomes[0]) };
    this.stepBudget.charge(run);
    if (trial.outcome.verdict === "holds" || trial.outcome.verdict === "violated") this.noteDecided(trial);
    return trial;
  }

  private refuse(): undefined {
    this.refused++;
    return undefined;
  }

  private noteDecided(trial: Trial): void {
    const { best, progress } = this;
    this.covered = covering(this.covered, trial.run);
    if (best !== undefined && trial.score <= best.score) return;
    this.best = trial;
    if (best === undefined || trial.score > 1.01 * best.score) this.climbsWithoutGain = 0;
    // Gains in the last digits would fill the report.
    const last = progress.at(-1);
    if (last !== undefined && trial.score < last.tightness * (1 + 1e-4)) last.tightness = trial.score;
    else progress.push({ cases: this.cases, tightness: trial.score });
    this.search.onBest?.(trial.outcome.verdict === "violated" && best?.outcome.verdict !== "violated");
  }

  /** The best of a few fresh cases that meet the hypotheses. */
  async freshStart(pin: Pin): Promise<Trial | undefined> {
    const { source, seed, dropped } = this.search;
    let start: Trial | undefined;
    const wanted = Math.min(DRAWS.most, DRAWS.fewest + 2 * this.climbsWithoutGain++);
    for (let found = 0; found < wanted && !this.done; ) {
      const broken = breakHypotheses(valueAt(source, seed, this.draws++), dropped, this.random);
      const trial = await this.attempt(broken && pin(broken));
      if (trial === undefined || trial.score < 0) continue;
      found++;
      if (start === undefined || trial.score > start.score) start = trial;
    }
    return start;
  }

  /** Doubles the run for as long as that raises the score. */
  private async lengthen(from: Trial, enough: (trial: Trial) => boolean): Promise<Trial> {
    let current = from;
    while (!this.done && !enough(current)) {
      const { run, score } = current;
      const limit = this.stepBudget.limit(run);
      const iterations = Math.min(limit, 2 * run.steps || 1);
      // A solver that stopped by itself would stop there again.
      if (run.steps < run.case.iterations || iterations <= run.steps) break;
      const longer = await this.attempt({ ...run.case, iterations });
      if (longer === undefined || !(longer.score > WORTH_LENGTHENING * score)) break;
      current = longer;
      if (iterations === limit && longer.score > (this.atLimit?.score ?? 0))
        this.atLimit = { score: longer.score, steps: iterations };
    }
    return current;
  }

  /** A neighbour by any move but a Gaussian step on the instance. */
  private otherMove(run: Run): Case | undefined {
    const { random, search, stepBudget } = this;
    const open = Object.entries(search.runner.info.parameters ?? {}).filter(([, { min, max }]) => min < max);
    if (open.length > 0 && random() < 0.3) return moveParameter(run.case, ...randomItem(random, open), random);
    const choice = random();
    if (choice < 0.54) return restructure(run, random, search.accepts);
    // Only `lengthen` goes beyond the free length, since a needlessly long run would tie and be accepted.
    if (choice < 0.61) return changeLength(run.case, random, Math.max(stepBudget.free, run.case.iterations));
    return retune(run, random, search.dropped.includes("stepsize"));
  }

  async climb(from: Trial, pin: Pin, enough: (trial: Trial) => boolean): Promise<Trial> {
    const { random, stepBudget } = this;
    const goesOn = (trial: Trial): boolean => !this.done && !enough(trial) && stepBudget.affords(trial.run);
    let current = from;
    let sigma = 0.3;
    for (let moves = 0, failures = 0; failures < PATIENCE && goesOn(current); moves++) {
      const before = current.score;
      if (moves % PATIENCE === PATIENCE / 2) current = await this.lengthen(current, enough);
      else {
        const numeric = random() < 0.35;
        const moved = numeric ? perturb(current.run, sigma, random) : this.otherMove(current.run);
        const trial = await this.attempt(moved && pin(moved));
        const gain = (trial?.score ?? -1) - before;
        if (numeric) sigma = Math.min(2, Math.max(1e-6, sigma * (gain > 0 ? 2 : 2 ** -0.25)));
        // Moves that tie are accepted too, since they shed the parts of a case that play no role.
        if (trial !== undefined && gain >= -1e-12) current = trial;
      }
      failures = current.score - before > 1e-4 * before ? 0 : failures + 1;
    }
    return current;
  }

  /** One climb: mostly from fresh draws, and now and then from the case given. */
  async episode(pin: Pin, enough: (trial: Trial) => boolean, restart: Trial | undefined): Promise<Trial | undefined> {
    const start = restart !== undefined && this.random() < 0.3 ? restart : await this.freshStart(pin);
    return start && this.climb(start, pin, enough);
  }
}
