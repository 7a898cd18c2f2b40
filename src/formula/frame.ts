import type { Witness } from "../certificates/solution-set.js";
import { perRun } from "../claim/per-run.js";
import type { Run } from "../claim/run.js";
import { doubles } from "../numeric/vector.js";
import type { Syntax } from "./syntax.js";

/**
 * Terms of ranges that one formula may evaluate on one run, beyond a few for each step. Nested sums end there. A
 * recorded trace is the only case that there is, and gets more.
 */
const MOST_TERMS = { case: 1_000_000, recorded: 64_000_000 };

/** A part of a formula that has no value at the k under way. */
export interface Trouble {
  kind: "undefined" | "zero-divisor" | "uncertain-index";
  part: Syntax;
}

/** What evaluating a part has looked at and met with. A part whose value is kept must keep this too. */
export interface Trail {
  /** The first and the last iterate that were looked at. */
  first: number;
  last: number;
  trouble: Trouble | undefined;
}

/** The rounding of each iterate by itself, and of all the steps before it. */
const roundings = perRun((run) => {
  const gathered = doubles(run.steps + 1);
  for (let k = 1; k <= run.steps; k++) gathered[k] = gathered[k - 1] + run.error(k);
  return { gathered, own: doubles(run.steps + 1, -1) };
});

/** The state of one formula's evaluation on one run. */
export class Frame implements Trail {
  /** k, and the index of each range, by slot. */
  readonly indices: number[] = doubles(2, 1);
  witness: Witness | undefined = undefined;
  /** The first iterate that the comparison looks at. It is held against an exact run from there. */
  origin = 1;
  first = Infinity;
  last = 0;
  trouble: Trouble | undefined = undefined;
  /** Set where an index could not be computed, so that a term which seems to be missing may exist after all. */
  unplaced: Trouble | undefined = undefined;
  /** A part that was missing at some k although the run had the iterates for it. */
  absent: Syntax | undefined = undefined;
  /** Evaluate as if the solver had never left the origin. */
  stalled = false;
  /** Stands for this frame in the cells that hold its constants, without keeping its run alive. */
  readonly token = {};
  /** The ranges, as far as they have been taken. */
  readonly memo: unknown[];
  termsLeft = 0;
  private readonly rounding: ReturnType<typeof roundings>;

  constructor(
    readonly run: Run,
    places: number,
  ) {
    this.memo = new Array(places);
    this.renewTerms();
    this.rounding = roundings(run);
  }

  renewTerms(): void {
    this.termsLeft = MOST_TERMS[this.run.provenance.recorded ? "recorded" : "case"] + 8 * this.run.steps;
  }

  /** Begins a fresh trail, and returns the trail so far. */
  beginTrail(): Trail {
    const { first, last, trouble } = this;
    this.first = Infinity;
    this.last = 0;
    this.trouble = undefined;
    return { first, last, trouble };
  }

  /** Adds another trail to the present one. */
  follow({ first, last, trouble }: Trail): void {
    this.touch(first, last);
    if (trouble !== undefined) this.meet(trouble);
  }

  /** A pole yields to any other trouble, since the catalogue's formulas may pass through one. */
  meet(trouble: Trouble): void {
    if (this.trouble === undefined || (this.trouble.kind === "zero-divisor" && trouble.kind !== "zero-divisor"))
      this.trouble = trouble;
  }

  touch(first: number, last: number): void {
    if (first < this.first) this.first = first;
    if (last > this.last) this.last = last;
  }

  /** How far rounding may have put x_i from where an exact run from the origin would be. */
  drift(i: number): number {
    const { gathered, own } = this.rounding;
    const from = Math.min(this.origin, gathered.length);
    if (own[from - 1] < 0) own[from - 1] = this.run.allowance.inIterate(from);
    return own[from - 1] + Math.abs(gathered[Math.min(i, gathered.length) - 1] - gathered[from - 1]);
  }
}
