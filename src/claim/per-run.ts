import type { Run } from "./run.js";

/** `compute`, done once for each run and forgotten with it. */
export function perRun<T>(compute: (run: Run) => T): (run: Run) => T {
  const known = new WeakMap<Run, { value: T }>();
  return (run) => {
    let entry = known.get(run);
    if (entry === undefined) {
      entry = { value: compute(run) };
      known.set(run, entry);
    }
    return entry.value;
  };
}
