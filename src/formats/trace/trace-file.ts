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
  /** Set when the last iterate was kept though it looks cut off: what to say instead of a violation. */
  doubt?: string;
  /** The iterates from the first, `size` at a time. It may be called more than once. */
  batches(size: number): AsyncIterable<SavedIterate[]>;
}

export async function* inBatches(
  pieces: AsyncIterable<Iterable<SavedIterate>>,
  size: number,
): AsyncGenerator<SavedIterate[]> {
  let batch: SavedIterate[] = [];
  for await (const piece of pieces) {
    for (const iterate of piece) {
      if (batch.push(iterate) < size) continue;
      yield batch;
      batch = [];
    }
  }
  if (batch.length > 0) yield batch;
}

/** For a trace that cannot be streamed. */
export function requireHoldable(path: string, numbers: number, cure: string): void {
  if (numbers <= TRACE_LIMITS.transposedNumbers) return;
  const limit = `the limit of ${TRACE_LIMITS.transposedNumbers} for a trace that must be held whole`;
  throw new InputError(`${path}: ${numbers} numbers are over ${limit}; ${cure}`);
}
