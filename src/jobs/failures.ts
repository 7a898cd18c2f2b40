import type { Claim } from "../claim/claim.js";
import type { Case } from "../model/case.js";
import { flagWords } from "../model/option.js";
import { valueInTurn } from "../numeric/sampling.js";
import { range } from "../numeric/vector.js";
import type { Repeat } from "../plan/repeat.js";
import type { Suite } from "../pool/suite.js";
import type { Counterexample } from "../results/report.js";
import type { ClaimTotals, Totals } from "../results/totals.js";
import { type Repeating, repeatable, repeats, standsAlone } from "../shrink/repeatable.js";
import { shrink } from "../shrink/shrink.js";
import type { Runner } from "../solver/solver.js";

interface Setting {
  suite: Suite;
  runner: Runner;
  repeat: Repeat;
  /** The index of the run's first case, and the flags that choose its cases. */
  from: number;
  wholeRun: readonly string[];
  shrinks: boolean;
  signal?: AbortSignal;
}

/** Turns the failures that a check has found into those that it reports: small, repeatable, and with their commands. */
export class Failures {
  /** What each failure that was found has become. */
  private readonly settled = new Map<Counterexample, Counterexample>();
  /** The most severe failures that may not repeat. They are left out. */
  private readonly unreliable = new Set<Counterexample>();

  constructor(private readonly setting: Setting) {}

  private taskFor(claim: Claim, { index = 0 }: Counterexample): Repeating {
    const { suite, runner, from, signal } = this.setting;
    const earlier = (count: number): Case[] =>
      range(Math.min(count, index - from))
        .map((back) => index - 1 - back)
        .reverse()
        .map((i) => valueInTurn(suite.sources, suite.seed, i));
    return { claim, runner, earlier, signal };
  }

  /** `onEach` is called before the work on each claim that failed. A warning is left as it was found. */
  async settle({ claims }: Totals, onEach: (claim: string, done: number, total: number) => void): Promise<void> {
    const { suite, shrinks, signal } = this.setting;
    const failed = suite.claims.flatMap((claim, i) =>
      claims[i].first && !claim.onlyWarns ? [{ claim, ...claims[i] }] : [],
    );
    for (const [done, { claim, first, others = [], mostSevere }] of failed.entries()) {
      if (signal?.aborted) return;
      onEach(claim.id, done, failed.length);
      for (const found of first ? [first, ...others] : []) {
        const task = this.taskFor(claim, found);
        const shrunk = shrinks && !signal?.aborted ? await shrink(found, task) : found;
        this.settled.set(found, await repeatable(found, shrunk, task));
      }
      if (mostSevere === undefined || signal?.aborted) continue;
      const isSteady = first !== undefined && this.settled.get(first)?.unrepeatable === undefined;
      const isOther = mostSevere.index !== first?.index;
      if (!isSteady || (isOther && !(await repeats(mostSevere, this.taskFor(claim, mostSevere)))))
        this.unreliable.add(mostSevere);
    }
  }

  /** The command that generates a failing case again. Where that would not show the failure, it makes the whole run. */
  private withCommand(found: Counterexample, claim: string): Counterexample {
    const { suite, repeat, wholeRun } = this.setting;
    const seed = flagWords("--seed", suite.seed);
    if (found.unrepeatable === undefined)
      return { ...found, command: repeat.drawing([...seed, ...flagWords("--case", found.index)], claim) };
    return {
      ...found,
      command: repeat.drawing(
        [...seed, ...wholeRun],
        standsAlone(found) || found.unrepeatable === "keeps-state" ? claim : undefined,
      ),
    };
  }

  /** A claim's totals with its failures as they are to be reported. `saved` is that of a saved file that still fails. */
  reported(totals: ClaimTotals, claim: string, saved: Counterexample | undefined): ClaimTotals {
    const { first, others, mostSevere } = totals;
    const final = (found: Counterexample): Counterexample => this.withCommand(this.settled.get(found) ?? found, claim);
    const isShown = mostSevere !== undefined && !this.unreliable.has(mostSevere);
    return {
      ...totals,
      first: first ? final(first) : saved,
      others: others?.map(final),
      mostSevere: isShown ? this.withCommand(mostSevere, claim) : undefined,
    };
  }
}
