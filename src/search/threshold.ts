import { restate, tryProblem } from "../edits/restate.js";
import type { Case } from "../model/case.js";
import { counterexampleOf } from "../results/counterexample.js";
import type { Counterexample, Threshold } from "../results/report.js";
import { type Pin, shrink } from "../shrink/shrink.js";
import { isClearViolation } from "./hunt.js";
import { withNorm } from "./moves.js";
import type { Searcher, Trial } from "./searcher.js";
import type { ThresholdParameter } from "./threshold-parameters.js";

const CASES_A_ROUND = 600;
/** The cases for making a failure more severe, before its setting is lowered again. */
const CASES_A_PUSH = 60;
/** Rounds in a row with no counterexample after which the threshold is taken as found. */
const QUIET_ROUNDS = 6;

interface Failing {
  setting: number;
  trial: Trial;
}

function heldAtNorm(testCase: Case, normA: number | undefined): Case | undefined {
  if (normA === undefined) return testCase;
  const problem = tryProblem(testCase.instance, testCase.start);
  if (problem === undefined || Math.abs(problem.normA / normA - 1) <= 1e-12) return testCase;
  const instance = withNorm(problem, normA);
  return instance && restate(testCase, problem, instance);
}

/**
 * Finds the setting at which a claim starts to fail. Each round searches for a failure just below the least setting so
 * far, and one that is found is pushed down as far as it will go. So the answer is always a value with a counterexample,
 * and the true threshold can only be nearer the safe side.
 */
export class ThresholdSearch {
  private least: Failing | undefined;
  private settled = false;
  private episodes = 0;

  constructor(
    private readonly searcher: Searcher,
    private readonly parameter: ThresholdParameter,
    private readonly normA: number | undefined,
  ) {}

  get threshold(): Threshold {
    const { least, parameter, normA, settled } = this;
    const value = least === undefined ? null : parameter.value(least.setting, normA);
    return { parameter: parameter.name, value, fails: parameter.fails, normA, settled };
  }

  get counterexample(): Counterexample | undefined {
    return this.least && counterexampleOf(this.least.trial.outcome);
  }

  /**
   * With `orBelow`, a solver's parameter may stay below the setting, since a claim may fail only in the middle of a
   * range.
   */
  private pinAt(setting: number, orBelow = false): Pin {
    return (testCase) => {
      const scaled = heldAtNorm(testCase, this.normA);
      const problem = scaled && tryProblem(scaled.instance, scaled.start);
      const own = orBelow ? this.settingOf(testCase, setting) : setting;
      return problem && this.parameter.set(scaled, problem, Math.min(own, setting));
    };
  }

  private settingOf({ parameters }: Case, pinned: number): number {
    return (this.parameter.range && parameters?.[this.parameter.name]) ?? pinned;
  }

  private async failureAt(setting: number, { run }: Trial): Promise<Failing | undefined> {
    const trial = await this.searcher.attempt(this.pinAt(setting)(run.case));
    return trial && isClearViolation(trial) ? { setting, trial } : undefined;
  }

  /** The least setting at which one case fails, by bisection; undefined if it does not fail any lower. */
  private async bisect({ setting, trial }: Failing): Promise<Failing | undefined> {
    const { parameter, searcher } = this;
    const next = parameter.below(setting);
    let failing = next === undefined ? undefined : await this.failureAt(next, trial);
    if (failing === undefined) return undefined;
    let safe = parameter.floor(setting);
    const atFloor = await this.failureAt(safe, trial);
    if (atFloor !== undefined) return atFloor;
    while (safe < (parameter.below(failing.setting) ?? safe) && !searcher.done) {
      const middle = parameter.between(safe, failing.setting);
      const lower = await this.failureAt(middle, trial);
      if (lower === undefined) safe = middle;
      failing = lower ?? failing;
    }
    return failing;
  }

  /**
   * Alternates climbing with bisection: near its threshold, a case that fails more severely also fails at a lower
   * setting.
   */
  private async push(found: Failing): Promise<void> {
    const { searcher } = this;
    let failing: Failing | undefined = (await this.bisect(found)) ?? found;
    while (failing !== undefined) {
      this.least = failing;
      searcher.search.onBest?.(true);
      const until = searcher.cases + CASES_A_PUSH;
      const trial = await searcher.climb(failing.trial, this.pinAt(failing.setting), () => searcher.cases >= until);
      failing = await this.bisect({ setting: failing.setting, trial });
    }
  }

  private async round(setting: number): Promise<Failing | undefined> {
    const { searcher, least } = this;
    const until = searcher.cases + Math.min(CASES_A_ROUND, searcher.search.cases / 8);
    const enough = (trial: Trial): boolean => searcher.cases >= until || isClearViolation(trial);
    let best = least && (await searcher.attempt(this.pinAt(setting)(least.trial.run.case)));
    while (searcher.cases < until && !searcher.done) {
      const trial = await searcher.episode(this.pinAt(setting, this.episodes++ % 2 === 1), enough, best);
      if (trial && isClearViolation(trial)) return { setting: this.settingOf(trial.run.case, setting), trial };
      if (trial && trial.score > (best?.score ?? -1)) best = trial;
    }
    return undefined;
  }

  /** Returns the counterexample at the threshold. */
  async run(): Promise<Counterexample | undefined> {
    const { searcher, parameter } = this;
    const firstSettings = [...parameter.firstSettings];
    for (let quiet = 0; !this.settled && !searcher.done; ) {
      const setting = this.least === undefined ? firstSettings[0] : parameter.below(this.least.setting);
      const found = setting === undefined ? undefined : await this.round(setting);
      if (found !== undefined) {
        await this.push(found);
        quiet = 0;
      } else if (this.least === undefined && firstSettings.length > 1) firstSettings.shift();
      else this.settled = setting === undefined || ++quiet >= QUIET_ROUNDS;
    }
    const { counterexample, least } = this;
    return least && counterexample && shrink(counterexample, { ...searcher.search, pin: this.pinAt(least.setting) });
  }
}
