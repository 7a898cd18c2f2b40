import type { Claim } from "../claim/claim.js";
import type { Run } from "../claim/run.js";
import { type Comparison, type Inequality, Tally, type Violation } from "../claim/tally.js";
import type { Refutation } from "../judge/judge.js";
import { distance, range, toArray } from "../numeric/vector.js";
import type { Failure, Finding } from "./report.js";

/** The run that led to a violation, as a report keeps it. Each k counts from the start of the whole trace. */

export const MOST_ROWS = 200;
/** Long iterates are kept fewer at a time, down to the two ends of the step that fails. */
const MOST_NUMBERS = 50_000;
const DISTANCES_DRAWN = 40;

type Sides = NonNullable<Failure["sides"]>;

/** Clamps infinities and turns −0 into 0, since JSON holds neither. */
export function finite(value: number): number {
  return Math.max(-Number.MAX_VALUE, Math.min(Number.MAX_VALUE, value)) + 0;
}

/** A formula tells which iterate is the last that it mentions. Otherwise that is the end of the failing step. */
function lastIterate({ at, step = Infinity }: Violation): number {
  return (at && "lastIterate" in at && Number(at.lastIterate)) || step + 1;
}

export function pathTo({ trace, problem }: Run, violation: Violation): Pick<Finding, "path" | "pathFrom" | "extras"> {
  const end = Math.min(lastIterate(violation), trace.points.length);
  const begin = Math.max(0, end - Math.max(2, Math.min(MOST_ROWS, Math.floor(MOST_NUMBERS / problem.n))));
  const skipped = begin + (trace.stepsBefore ?? 0);
  const extras = range(end - begin).map((i) =>
    Object.entries(trace.extras?.[begin + i] ?? {}).map(([name, value]) => [
      name,
      typeof value === "number" ? value : toArray(value),
    ]),
  );
  return {
    path: trace.points.slice(begin, end).map(toArray),
    pathFrom: skipped > 0 || end === MOST_ROWS ? skipped + 1 : undefined,
    extras: extras.some((entries) => entries.length > 0) ? extras.map(Object.fromEntries) : undefined,
  };
}

function isSamePoint(a: Comparison["witness"], b: Comparison["witness"]): boolean {
  return a === b || (a !== undefined && b !== undefined && distance(Float64Array.from(a), Float64Array.from(b)) === 0);
}

/** Records the worst comparison at each k, among those with the same inequality and z as the failed comparison. */
class RecordingTally extends Tally {
  readonly worstAt = new Map<number, Comparison>();

  constructor(
    private readonly text: string,
    private readonly failed: Comparison,
  ) {
    super();
  }

  override compare<At extends Comparison>(inequality: Inequality<At>, at: At): void {
    super.compare(inequality, at);
    if (at.step === undefined || inequality.text !== this.text || !isSamePoint(at.witness, this.failed.witness)) return;
    const before = this.worstAt.get(at.step);
    if (before === undefined || at.left - at.right > before.left - before.right) this.worstAt.set(at.step, { ...at });
  }
}

/** A claim written as code is run once more, so that checking pays nothing for a table that is seldom wanted. */
function recordedSides(run: Run, claim: Claim, text: string, failed: Comparison): Sides {
  const tally = new RecordingTally(text, failed);
  claim.check(run, tally);
  if (failed.step !== undefined) tally.worstAt.set(failed.step, failed);
  return [...tally.worstAt].map(([k, { left, right }]) => ({ k, left, right })).sort((a, b) => a.k - b.k);
}

export function sidesTo({ inequality, at, claim, run }: Refutation): Sides | undefined {
  const step = at?.step;
  if (at === undefined || step === undefined) return undefined;
  const sides = (inequality.sides?.(at) ?? recordedSides(run, claim, inequality.text, at))
    .filter(({ k, left, right }) => Number.isInteger(k) && k >= 0 && k <= step && !Number.isNaN(left - finite(right)))
    .slice(-MOST_ROWS)
    .map(({ k, left, right }) => ({ k: k + (run.trace.stepsBefore ?? 0), left: finite(left), right: finite(right) }));
  return sides.length > 0 ? sides : undefined;
}

/** Brackets on d_S(x_k), at iterates that are evenly spaced on a log axis. */
export function distancesAlong(run: Run): Finding["distances"] {
  const iterates = range(DISTANCES_DRAWN).map((i) => Math.round((run.steps + 1) ** (i / (DISTANCES_DRAWN - 1))));
  return [...new Set(iterates)].map((k) => {
    const { lower, upper } = run.distance(k);
    return { k: k + (run.trace.stepsBefore ?? 0), lower: finite(lower), upper: upper < Infinity ? upper : null };
  });
}
