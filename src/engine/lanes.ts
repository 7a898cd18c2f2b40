import { setImmediate } from "node:timers/promises";
import { InputError, messageOf } from "../model/input-error.js";
import { requireInteger } from "../model/validate.js";
import type { Span } from "./batch.js";
import { addTotals, emptyTotals, type Totals } from "./totals.js";

/** Somewhere that batches run, one at a time: this thread, a worker thread, or an outside solver's process. */
export type Lane = (span: Span) => Promise<Totals>;

export interface Schedule {
  span: Span;
  claims: number;
  /** The most cases in one batch. */
  batch: number;
  signal?: AbortSignal;
  onProgress?(done: number, total: number): void;
}

/** The cases of shard `index`, from 1, of `count`. */
export function shardSpan(cases: number, { index, count }: { index: number; count: number }): Span {
  requireInteger(index, 1, requireInteger(count, 1, Infinity, ["shard", "count"]), ["shard", "index"]);
  return { from: Math.floor(((index - 1) * cases) / count), to: Math.floor((index * cases) / count) };
}

/** A batch whose worker died is run again in halves, until only the case that kills it is left. */
async function salvage(lane: Lane, span: Span, claims: number): Promise<Totals> {
  try {
    return await lane(span);
  } catch (error) {
    if (error instanceof InputError) throw error;
    if (span.to - span.from === 1) {
      return { ...emptyTotals(claims), lost: [{ index: span.from, message: `its worker died: ${messageOf(error)}` }] };
    }
    const middle = (span.from + span.to) >> 1;
    return addTotals(
      await salvage(lane, { ...span, to: middle }, claims),
      await salvage(lane, { ...span, from: middle }, claims),
    );
  }
}

export async function runOnLanes(
  lanes: readonly Lane[],
  { span, claims, batch, signal, onProgress }: Schedule,
): Promise<Totals> {
  let totals = emptyTotals(claims);
  let next = span.from;
  const drain = async (lane: Lane): Promise<void> => {
    while (next < span.to && !signal?.aborted) {
      const from = next;
      // Shorter towards the end, so that the lanes finish together.
      next += Math.min(batch, Math.ceil((span.to - from) / (4 * lanes.length)));
      const found = await salvage(lane, { from, to: next }, claims);
      totals = addTotals(totals, found);
      onProgress?.(totals.cases + totals.lost.length, span.to - span.from);
      // Lets Ctrl-C through when the lane is this thread.
      await setImmediate();
    }
  };
  await Promise.all(lanes.map(drain));
  return totals;
}
