import type { SelectionOptions } from "./suite.js";

const KEYS = [
  "load",
  "minDimension",
  "maxDimension",
  "maxConstraints",
  "beta",
  "families",
  "extremal",
  "accepts",
  "controls",
  "iterations",
] as const;

type Selection = Pick<SelectionOptions, (typeof KEYS)[number]>;

/** The options that select cases, and no others: a job is copied to workers, and shards are matched by its digest. */
export function selectionIn(options: SelectionOptions): Selection {
  return Object.fromEntries(KEYS.map((key) => [key, options[key]]));
}
