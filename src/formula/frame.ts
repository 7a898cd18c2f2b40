import type { Witness } from "../certificates/solution-set.js";
import { perRun } from "../claim/per-run.js";
import type { Run } from "../claim/run.js";
import { doubles } from "../numeric/vector.js";
import type { Syntax } from "./syntax.js";

/** Terms of ranges that one formula may evaluate on one run, beyond a few for each step. Nested sums end there. */
const MOST_TERMS = 1_000_000;

/** The rounding of each iterate by itself, and of all the steps before it. */
const roundings = perRun((run) => {
  const gathered = doubles(run.steps + 1);
  for (let k = 1; k <= run.steps; k++) gathered[k] = gathered[k - 1] + run.error(k);
  return { gathered, own: doubles(run.steps + 1, -1) };
});

/** The state of one formula's evaluation on one run. */
export class Frame {
  /** k, and the index of each range, by slot. */
  readonly indices: number[] = doubles(2, 1);
  witness: Witness | undefined = undefined;
  /** The first iterate that the comparison looks at. It is held against an exact run from there. */
  origin = 1;
  /** The first and last iterates looked at so far. */
  first = Infinity;
  last = 0;
  /** Evaluate as if the solver had never left the origin. */
  stalled = false;
  /** Stands for this frame in the cells that hold its constants, without keeping its run alive. */
  readonly token = {};
  /** The ranges, as far as they have been taken. */
  readonly memo: unknown[];
  termsLeft: number;
  /** A part that had no value, such as the root of a negative number. */
  notANumber: Syntax | undefined = undefined;
  private readonly rounding: ReturnType<typeof roundings>;

  constructor(
    readonly run: Run,
    places: number,
  ) {
    this.memo = new Array(places);
    this.termsLeft = MOST_TERMS + 8 * run.steps;
    this.rounding = roundings(run);
  }

  touch(first: number, last: number): void {
    if (first < this.first) this.first = first;
    if (last > this.last) this.last = last;
  }

  /** How far rounding may have put x_i from where an exact run from the origin would be. */
  drift(i: number): number {
    const { gathered, own } = this.rounding;
    const from = Math.min(this.origin, gathered.length);
    if (own[from - 1] < 0) own[from - 1] = this.run.pointError(from);
    return own[from - 1] + Math.abs(gathered[Math.min(i, gathered.length) - 1] - gathered[from - 1]);
  }
}
