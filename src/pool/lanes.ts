import { setImmediate } from "node:timers/promises";
import { InputError, messageOf } from "../model/input-error.js";
import { requireInteger } from "../model/validate.js";
import { addTotals, emptyTotals, type Totals } from "../results/totals.js";
import type { CaseRange } from "./batch.js";

/**
 * Somewhere that batches run, one at a time: this thread, a worker thread, or an outside solver's process. It returns
 * the totals of the first cases of the span, at least one unless it was interrupted.
 */
export type Lane = (span: CaseRange) => Promise<Totals>;

export interface Schedule {
  span: CaseRange;
  claims: number;
  /** The most cases in one batch. */
  batch: number;
  stopped(): boolean;
  /** Hears the totals so far, and whether a claim has just failed for the first time. */
  onTotals(totals: Totals, news: boolean): void;
}

/** The cases of shard `index`, from 1, of `count`. */
export function shardRange(cases: number, { index, count }: { index: number; count: number }): CaseRange {
  requireInteger(index, 1, requireInteger(count, 1, Infinity, ["shard", "count"]), ["shard", "index"]);
  return { from: Math.floor(((index - 1) * cases) / count), to: Math.floor((index * cases) / count) };
}

/** A batch whose worker died is cut in half, until it goes through or only the case that kills it is left. */
async function salvage(lane: Lane, span: CaseRange, claims: number): Promise<Totals> {
  try {
    return await lane(span);
  } catch (error) {
    if (error instanceof InputError) throw error;
    if (span.to - span.from === 1) {
      return { ...emptyTotals(claims), lost: [{ index: span.from, message: `its worker died: ${messageOf(error)}` }] };
    }
    return salvage(lane, { ...span, to: (span.from + span.to) >> 1 }, claims);
  }
}

export function casesDone({ cases, lost }: Totals): number {
  return cases + lost.length;
}

function claimsFailed({ claims }: Totals): number {
  return claims.filter(({ violated }) => violated > 0).length;
}

export async function runOnLanes(
  lanes: readonly Lane[],
  { span, claims, batch, stopped, onTotals }: Schedule,
): Promise<Totals> {
  let totals = emptyTotals(claims);
  let next = span.from;
  let refusal: { error: unknown } | undefined;
  const drain = async (lane: Lane): Promise<void> => {
    for (let from = 0, to = 0; (from < to || next < span.to) && !stopped() && refusal === undefined; ) {
      if (from === to) {
        from = next;
        // Shorter towards the end, so that the lanes finish together.
        next += Math.min(batch, Math.ceil((span.to - from) / (4 * lanes.length)));
        to = next;
      }
      const found = await salvage(lane, { from, to }, claims);
      const before = claimsFailed(totals);
      from += casesDone(found);
      totals = addTotals(totals, found);
      onTotals(totals, claimsFailed(totals) > before);
      // Lets events through when the lane is this thread.
      await setImmediate();
    }
  };
  const stopAll = (error: unknown): void => {
    refusal ??= { error };
  };
  await Promise.all(lanes.map((lane) => drain(lane).catch(stopAll)));
  if (refusal !== undefined) throw refusal.error;
  return totals;
}
