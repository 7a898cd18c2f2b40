import fc from "fast-check";
import { childSeed } from "../numeric/random.js";

/** Every call to fast-check's runner is here, since its API differs between major versions. */

/** The value at `index`. It depends on the seed and the index alone, so workers and shards agree on it. */
export function valueAt<T>(arbitrary: fc.Arbitrary<T>, seed: number, index: number): T {
  return fc.sample(arbitrary, { seed: childSeed(seed, index) | 0, numRuns: 1, unbiased: true })[0];
}

/**
 * Runs a property on the value at `index`, and returns whatever it threw. fast-check's own shrinking is off: a case is
 * judged by many claims at once, and each failure is shrunk on its own afterwards.
 */
export async function runPropertyAt<T>(
  arbitrary: fc.Arbitrary<T>,
  seed: number,
  index: number,
  predicate: (value: T) => Promise<void>,
): Promise<{ error: unknown } | undefined> {
  const details = await fc.check(fc.asyncProperty(arbitrary, predicate), {
    seed: childSeed(seed, index) | 0,
    numRuns: 1,
    unbiased: true,
    endOnFailure: true,
  });
  return details.failed ? { error: details.errorInstance } : undefined;
}
