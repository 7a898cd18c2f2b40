import type { Run } from "./run.js";

/** Kept on the run itself. A WeakMap would do, but its entries are slow to collect, and a check makes millions. */
const KEPT = Symbol("computed once");

/** `compute`, done once for each run and forgotten with it. */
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
