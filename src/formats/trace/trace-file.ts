/** What the readers of text and of arrays both make of a trace. */

import { InputError } from "../../model/input-error.js";
import { TRACE_LIMITS } from "./table.js";

export interface SavedIterate {
  x: Float64Array;
  /** Euclidean bound on the rounding due to the digits in the file. */
  error: number;
  /** Where the iterate starts in a file of text. */
  line?: number;
}

export interface TraceFile {
  /** One line for the user, saying how the file was read. */
  description: string;
  count: number;
  /** Set when the numbers show that they were computed in single precision. */
  precision?: "single";
  /** The message to give instead of a violation, if the last iterate was kept although it looks cut off. */
  doubt?: string;
  /** The iterates from the first, `size` at a time. It may be called more than once. */
  batches(size: number): AsyncIterable<SavedIterate[]>;
}

/** The first `count` iterates, `size` at a time. */
export async function* inBatches(
  pieces: AsyncIterable<Iterable<SavedIterate>>,
  size: number,
  count = Infinity,
): AsyncGenerator<SavedIterate[]> {
  let batch: SavedIterate[] = [];
  let seen = 0;
  for await (const piece of pieces) {
    for (const iterate of piece) {
      if (seen++ >= count || batch.push(iterate) < size) continue;
      yield batch;
      batch = [];
    }
  }
  if (batch.length > 0) yield batch;
}

/** Refuses a trace that cannot be streamed and is too large to hold in memory. */
export function requireHoldable(path: string, numbers: number, cure: string): void {
  if (numbers <= TRACE_LIMITS.transposedNumbers) return;
  const limit = `the limit of ${TRACE_LIMITS.transposedNumbers} for a trace that must be held whole`;
  throw new InputError(`${path}: ${numbers} numbers are over ${limit}; ${cure}`);
}
