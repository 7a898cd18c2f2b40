import { setImmediate } from "node:timers/promises";
import type { Arbitrary } from "fast-check";
import type { Claim } from "../../claim/claim.js";
import type { Run } from "../../claim/run.js";
import { tryProblem } from "../../edits/restate.js";
import type { Case } from "../../model/case.js";
import { isRunnable } from "../../model/check-case.js";
import { type Random, seededRandom } from "../../numeric/random.js";
import type { Runner } from "../../solver/solver.js";
import { examine, type Outcome } from "../examine.js";
import { Ledger } from "../ledger.js";
import { valueAt } from "../sampling.js";
import { perturb, restructure, retune } from "./moves.js";
import { spoil } from "./spoil.js";

export interface Search {
  claim: Claim;
  dropped: readonly string[];
  runner: Runner;
  source: Arbitrary<Case>;
  seed: number;
  /** The search ends at whichever comes first. */
  cases: number;
  seconds: number;
  signal?: AbortSignal;
  /** With the share of the budget that is spent. */
  onProgress?(share: number, tightness: number): void;
}

export interface Trial {
  run: Run;
  outcome: Outcome;
  score: number;
}

/** Holds cases to something that the search must not vary. */
export type Pin = (testCase: Case) => Case | undefined;

/** Fresh draws that a climb picks its start from, and failures in a row that end it. */
const DRAWS = 4;
const PATIENCE = 40;

/** A case that decides nothing still points the way, but never outranks a decided one that is as close. */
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
  readonly progress: { cases: number; tightness: number }[] = [];
  private readonly random: Random;
  private readonly began = performance.now();
  private lastPause = this.began;
  private draws = 0;
  /** Candidates that could not even be run. They count a little, so that a search with no valid ones ends. */
  private refused = 0;

  constructor(readonly search: Search) {
    this.ledger = new Ledger(1, search.dropped);
    this.random = seededRandom("search", search.seed);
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
    const { claim, runner, dropped, signal, onProgress } = this.search;
    if (performance.now() - this.lastPause > 50) {
      onProgress?.(this.spent, this.best?.score ?? 0);
      await setImmediate();
      this.lastPause = performance.now();
    }
    const problem = candidate && isRunnable(candidate) ? tryProblem(candidate.instance, candidate.start) : undefined;
    if (candidate === undefined || problem === undefined || this.done) {
      this.refused++;
      return undefined;
    }
    const examination = await examine(candidate, [claim], runner, dropped, problem);
    if (signal?.aborted) return undefined;
    this.ledger.record(examination);
    const { run, outcomes } = examination;
    const trial = run && { run, outcome: outcomes[0], score: scoreOf(outcomes[0]) };
    const decided = outcomes[0].verdict === "holds" || outcomes[0].verdict === "violated";
    if (trial && decided && trial.score > (this.best?.score ?? -1)) {
      this.best = trial;
      // Gains in the last digits would fill the report.
      const last = this.progress.at(-1);
      if (last !== undefined && trial.score < last.tightness * (1 + 1e-4)) last.tightness = trial.score;
      else this.progress.push({ cases: this.cases, tightness: trial.score });
    }
    return trial;
  }

  /** The best of a few fresh cases that meet the hypotheses. */
  async freshStart(pin: Pin): Promise<Trial | undefined> {
    const { source, seed, dropped } = this.search;
    let start: Trial | undefined;
    for (let found = 0; found < DRAWS && !this.done; ) {
      const spoiled = spoil(valueAt(source, seed, this.draws++), dropped, this.random);
      const trial = await this.attempt(spoiled && pin(spoiled));
      if (trial === undefined || trial.score < 0) continue;
      found++;
      if (start === undefined || trial.score > start.score) start = trial;
    }
    return start;
  }

  /** Climbs until it stalls, or until `enough` says so. */
  async climb(from: Trial, pin: Pin, enough: (trial: Trial) => boolean): Promise<Trial> {
    const { random } = this;
    let current = from;
    let sigma = 0.3;
    for (let failures = 0; failures < PATIENCE && !this.done && !enough(current); ) {
      const choice = random();
      const numeric = choice < 0.35;
      const { run } = current;
      const moved = numeric
        ? perturb(run, sigma, random)
        : choice < 0.7
          ? restructure(run, random)
          : retune(run, random, this.search.dropped.includes("stepsize"));
      const trial = await this.attempt(moved && pin(moved));
      const gain = (trial?.score ?? -1) - current.score;
      if (numeric) sigma = Math.min(2, Math.max(1e-6, sigma * (gain > 0 ? 2 : 2 ** -0.25)));
      failures = gain > 1e-4 * current.score ? 0 : failures + 1;
      // Level moves are taken too: they shed the parts of a case that play no role.
      if (trial !== undefined && gain >= -1e-12) current = trial;
    }
    return current;
  }

  /** One climb: mostly from fresh draws, and now and then from the case given. */
  async episode(pin: Pin, enough: (trial: Trial) => boolean, elite: Trial | undefined): Promise<Trial | undefined> {
    const start = elite !== undefined && this.random() < 0.3 ? elite : await this.freshStart(pin);
    return start && this.climb(start, pin, enough);
  }
}
