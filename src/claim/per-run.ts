import type { Run } from "./run.js";

/** The cache is a member of the run, since a WeakMap's entries are slow to collect and a check makes millions. */
const KEPT = Symbol("computed once");

/** Caches `compute` for the lifetime of each run. */
export function perRun<T>(compute: (run: Run) => T): (run: Run) => T {
  return (run: Run & { [KEPT]?: Map<unknown, unknown> }) => {
    run[KEPT] ??= new Map();
    const kept = run[KEPT];
    let value = kept.get(compute) as T;
    if (value === undefined && !kept.has(compute)) {
      value = compute(run);
      kept.set(compute, value);
    }
    return value;
  };
}
