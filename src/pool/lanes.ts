import { setImmediate } from "node:timers/promises";
import type { Trace } from "../model/case.js";
import { requireInteger } from "../model/validate.js";

/** The indices of cases from `from` up to, but not including, `to`. */
export interface CaseRange {
  from: number;
  to: number;
}

/**
 * Somewhere that batches of cases run, one batch at a time: this thread, a worker thread, or an outside solver's
 * process. It returns the results of the first cases of the range, at least one unless it was interrupted.
 */
export type Lane<Results> = (range: CaseRange) => Promise<Results>;

interface Schedule<Results> {
  range: CaseRange;
  /** The most cases in one batch. */
  batch: number;
  stopped(): boolean;
  /** Takes the results of a batch, and returns the number of cases that they cover. */
  collect(results: Results): number;
}

/** The cases of shard `index`, from 1, of `count`. */
export function shardRange(cases: number, { index, count }: { index: number; count: number }): CaseRange {
  requireInteger(index, 1, requireInteger(count, 1, Infinity, ["shard", "count"]), ["shard", "index"]);
  return { from: Math.floor(((index - 1) * cases) / count), to: Math.floor((index * cases) / count) };
}

/** Shares a range of cases among lanes. An error in one lane stops them all. */
export async function runOnLanes<Results>(
  lanes: readonly Lane<Results>[],
  { range, batch, stopped, collect }: Schedule<Results>,
): Promise<void> {
  let next = range.from;
  let failure: { error: unknown } | undefined;
  const drain = async (lane: Lane<Results>): Promise<void> => {
    for (let from = 0, to = 0; (from < to || next < range.to) && !stopped() && failure === undefined; ) {
      if (from === to) {
        from = next;
        // Shorter towards the end, so that the lanes finish together.
        next += Math.min(batch, Math.ceil((range.to - from) / (4 * lanes.length)));
        to = next;
      }
      from += collect(await lane({ from, to }));
      // Lets events through when the lane is this thread.
      await setImmediate();
    }
  };
  const stopAll = (error: unknown): void => {
    failure ??= { error };
  };
  await Promise.all(lanes.map((lane) => drain(lane).catch(stopAll)));
  if (failure !== undefined) throw failure.error;
}

/** A solver is given up after this many hangs in a row. Going on would take hours and show nothing new. */
export const MOST_HANGS = 5;

export class Hangs {
  tooMany = false;
  private inARow = 0;

  count(trace: Trace): Trace {
    this.inARow = trace.misbehaviour?.kind === "timeout" ? this.inARow + 1 : 0;
    this.tooMany ||= this.inARow >= MOST_HANGS;
    return trace;
  }
}
