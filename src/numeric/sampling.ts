import fc from "fast-check";
import { childSeed } from "./random.js";

/** fast-check's global settings belong to the caller's own properties, and a seed must mean the same without them. */
export function withDefaultSettings<T>(work: () => T): T {
  const settings = fc.readConfigureGlobal();
  fc.resetConfigureGlobal();
  try {
    return work();
  } finally {
    fc.configureGlobal(settings);
  }
}

/** The value at `index`. It depends on the seed and the index alone, so workers and shards agree on it. */
export function valueAt<T>(arbitrary: fc.Arbitrary<T>, seed: number, index: number): T {
  const parameters = { seed: childSeed(seed, index) | 0, numRuns: 1, unbiased: true };
  return withDefaultSettings(() => fc.sample(arbitrary, parameters)[0]);
}

/** The value at an index, when the arbitraries take turns: it comes from the one at that index modulo their number. */
export function valueInTurn<T>(arbitraries: readonly fc.Arbitrary<T>[], seed: number, index: number): T {
  return valueAt(arbitraries[index % arbitraries.length], seed, index);
}
