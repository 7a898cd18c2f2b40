import type { Claim } from "../claim/claim.js";
import { examine } from "../judge/examine.js";
import type { Case } from "../model/case.js";
import { HALF_THE_DIGITS } from "../numeric/rounding.js";
import { distance, norm, range, toVector } from "../numeric/vector.js";
import { caseOf, counterexampleOf, isTimeout } from "../results/counterexample.js";
import type { Counterexample } from "../results/report.js";
import type { Runner } from "../solver/solver.js";

/**
 * A failure is found in a process that has run many cases, and its reader will run it alone. So it is tried alone first.
 * If it does not repeat, the solver ignores the seed or keeps state, and this finds what it takes to show the fault.
 */

export interface Repeating {
  claim: Claim;
  runner: Runner;
  /** The cases that were run before the failure, if they are known: the last `count` of them, in order. */
  earlier?(count: number): Case[];
  signal?: AbortSignal;
}

/** How often a case is run to see how often it fails. A run that hangs, or that asks for long runs, is costly. */
const TRIES = { usual: 32, costly: 3 };
/** A replay makes enough attempts to miss a failure only with this chance. */
const MISSED = 1e-4;
/** How far back the cause of a failure is sought, and how many earlier cases a counterexample may hold. */
const EARLIER = { sought: 512, kept: 32 };

/** A threaded library may order its sums differently each time, so the last digits are not compared. */
function isSamePath(a: readonly ArrayLike<number>[], b: readonly ArrayLike<number>[]): boolean {
  const isNear = (x: ArrayLike<number>, k: number): boolean =>
    distance(toVector(x), toVector(b[k])) <= HALF_THE_DIGITS * norm(toVector(x));
  return a.length === b.length && a.every(isNear);
}

class Repeater {
  constructor(private readonly task: Repeating) {}

  private async failureOn(found: Counterexample): Promise<Counterexample | undefined> {
    const { claim, runner } = this.task;
    const { outcomes } = await examine(caseOf(found), [claim], runner, { dropped: found.dropped });
    return counterexampleOf(outcomes[0]);
  }

  /** The failure of a case in a fresh process, which first runs the cases `before`. */
  private async afresh(found: Counterexample, before: readonly Case[] = []): Promise<Counterexample | undefined> {
    const { claim, runner } = this.task;
    await runner.restart?.();
    for (const testCase of before) await examine(testCase, [claim], runner);
    return this.failureOn(found);
  }

  async repeats(found: Counterexample): Promise<boolean> {
    const again = await this.afresh(found);
    if (again === undefined || again.failure.cause !== found.failure.cause) return false;
    return isTimeout(found) || isSamePath(again.path, found.path);
  }

  /** Whether fresh processes differ on a case. */
  private async varies(found: Counterexample): Promise<boolean> {
    const { runner } = this.task;
    const paths: Float64Array[][] = [];
    for (const _ of range(TRIES.costly)) {
      await runner.restart?.();
      paths.push((await examine(caseOf(found), [], runner)).run?.trace.points ?? []);
    }
    return paths.some((path) => !isSamePath(path, paths[0]));
  }

  /** The failure with the number of attempts that will show it, if it comes up again by chance. */
  private async byChance(found: Counterexample): Promise<Counterexample | undefined> {
    const { claim, runner } = this.task;
    const tries = isTimeout(found) || claim.about === "limit" ? TRIES.costly : TRIES.usual;
    let failures = 0;
    await runner.restart?.();
    for (const _ of range(tries)) failures += Number((await this.failureOn(found)) !== undefined);
    if (failures === 0) return undefined;
    // The share that failed is a rough estimate, so the attempts are for a quarter of it.
    const attempts = Math.ceil(Math.log(MISSED) / Math.log(1 - failures / tries / 4));
    return { ...found, unused: undefined, unrepeatable: runner.restart ? "ignores-seed" : "unexplained", attempts };
  }

  /** The least whole number in (low, high] that passes a test, given that `high` passes. */
  private async leastThat(low: number, high: number, passes: (count: number) => Promise<boolean>): Promise<number> {
    let [fails, least] = [low, high];
    while (least - fails > 1) {
      const middle = (fails + least) >> 1;
      if (await passes(middle)) least = middle;
      else fails = middle;
    }
    return least;
  }

  /** A few of the earlier cases, after which the case fails in a fresh process. */
  private async historyOf(found: Counterexample): Promise<Case[] | undefined> {
    const shows = async (before: readonly Case[]): Promise<boolean> => (await this.afresh(found, before)) !== undefined;
    if (await shows([caseOf(found)])) return [caseOf(found)];
    const all = this.task.earlier?.(EARLIER.sought) ?? [];
    for (let count = 1; count < 2 * all.length; count *= 2) {
      if (!(await shows(all.slice(-count)))) continue;
      const recent = all.slice(-(await this.leastThat(count >> 1, count, (last) => shows(all.slice(-last)))));
      if (await shows([recent[0]])) return [recent[0]];
      return recent.slice(0, await this.leastThat(1, recent.length, (first) => shows(recent.slice(0, first))));
    }
    return undefined;
  }

  /** `candidates` are forms of one failure, with the form that was first found last. */
  async settle(candidates: readonly Counterexample[]): Promise<Counterexample> {
    for (const candidate of candidates) if (await this.repeats(candidate)) return candidate;
    const found = candidates[candidates.length - 1];
    const isRandom = !isTimeout(found) && (await this.varies(found));
    if (!isRandom && this.task.runner.restart !== undefined) {
      // State may have changed the iterates without being the cause.
      const alone = await this.afresh(found);
      if (alone !== undefined && (await this.repeats(alone))) return { ...alone, index: found.index };
      const before = await this.historyOf(found);
      if (before !== undefined && before.length > EARLIER.kept) return { ...found, unrepeatable: "keeps-state" };
      const again = before && (await this.afresh(found, before));
      if (again !== undefined) return { ...again, index: found.index, unrepeatable: "keeps-state", before };
    }
    for (const candidate of candidates) {
      const lucky = await this.byChance(candidate);
      if (lucky !== undefined) return lucky;
    }
    return { ...found, unrepeatable: isRandom && this.task.runner.restart ? "ignores-seed" : "unexplained" };
  }
}

/** Whether a failure occurs again, with the same iterates, in a fresh process. */
export async function repeats(found: Counterexample, task: Repeating): Promise<boolean> {
  return task.runner.abilities.deterministic === true || new Repeater(task).repeats(found);
}

/** The shrunk failure if it repeats, or else the failure as it was found, with what it takes to show that again. */
export async function repeatable(
  found: Counterexample,
  shrunk: Counterexample,
  task: Repeating,
): Promise<Counterexample> {
  if (task.runner.abilities.deterministic || task.signal?.aborted) return shrunk;
  const settled = await new Repeater(task).settle([...new Set([shrunk, found])]);
  // An interrupt kills the solver's process, which would pass for a failure that does not repeat.
  return task.signal?.aborted ? shrunk : settled;
}

/** Whether a counterexample's own file is enough to show it again. If not, only the whole run can. */
export function standsAlone({ unrepeatable, before, attempts }: Counterexample): boolean {
  return unrepeatable === undefined || before !== undefined || attempts !== undefined;
}
