import type { Retrial, Running } from "../claim/claim.js";
import { perRun } from "../claim/per-run.js";
import { Run } from "../claim/run.js";
import { Tally } from "../claim/tally.js";
import { nudged } from "../edits/nudge.js";
import type { Extra, Trace } from "../model/case.js";
import { precise, preciseVector } from "../numeric/precise.js";
import { relativeError, SAMPLING_ROOM } from "../numeric/rounding.js";
import { distance, norm } from "../numeric/vector.js";
import { VectorEnclosure } from "./doubles.js";
import { within } from "./enclosure.js";
import { point } from "./fifty-digits.js";
import type { Term, ValueType } from "./terms.js";

/**
 * The formulas and units of a solver's own sequences are unknown, so their rounding error cannot be derived. Two
 * estimates are added: from how fast a sequence changes with x along the run, and, before a violation is reported, from
 * how far the sequence moves when the solver is run again on perturbed data.
 */

type Value = Extra[string];

const sizeOf = (value: Value): number => (typeof value === "number" ? Math.abs(value) : norm(value));

/** A value that is missing from the other run counts as wholly different. */
function gap(value: Value, other: Value | undefined): number {
  if (typeof value === "number") return Math.abs(value - (typeof other === "number" ? other : 0));
  return typeof other === "object" && other.length === value.length ? distance(value, other) : norm(value);
}

/** For each iterate and sequence: the sequence's largest change from its first value, divided by that of x. */
const slopesOf = perRun(({ trace: { extras = [], points } }) => {
  const histories = new Map<string, { from: number; change: number; xChange: number }>();
  return extras.map((extra = {}, i) => {
    const slopes: Record<string, number> = {};
    for (const [name, value] of Object.entries(extra)) {
      const history = histories.get(name) ?? { from: i, change: 0, xChange: 0 };
      histories.set(name, history);
      history.change = Math.max(history.change, gap(value, extras[history.from]?.[name]));
      history.xChange = Math.max(history.xChange, distance(points[i], points[history.from]));
      // What changes while x stands still does not get its rounding from x.
      slopes[name] = history.xChange > 0 ? history.change / history.xChange : 0;
    }
    return slopes;
  });
});

export function extraTerm(name: string, type: ValueType): Term {
  const read = ({ trace }: Run, i: number): Value | undefined => trace.extras?.[i - 1]?.[name];
  return {
    type,
    sequence: true,
    reported: true,
    size: ({ trace }) => {
      const value = trace.extras?.find((extra) => extra?.[name] !== undefined)?.[name];
      return typeof value === "object" ? value.length : 1;
    },
    enclose: (run, i, drift) => {
      const value = read(run, i);
      if (value === undefined) return undefined;
      const { n, m } = run.problem;
      const ofSum = relativeError(n + m + 4, run.provenance.unit) * sizeOf(value);
      const shift = run.trace.extraShifts?.[i - 1]?.[name] ?? 0;
      const error = ofSum + slopesOf(run)[i - 1][name] * drift + SAMPLING_ROOM * shift;
      return typeof value === "number" ? within(value, error) : new VectorEnclosure().set(value, error);
    },
    precisely: (run, i) => {
      const value = read(run, i) as Value;
      return typeof value === "number" ? point(precise(value)) : preciseVector(value);
    },
  };
}

/**
 * Near a solution a sequence can be all rounding, and take so few values that a perturbed run repeats it by chance. A
 * search tries thousands of cases, so a violation is reported only when this many perturbed runs have all agreed.
 */
export const PERTURBED_RUNS = 16;

/** The run, with the most that any of the perturbed traces has moved each sequence by each iterate. */
function withShifts(run: Run, perturbed: readonly Trace[], iterates: number): Run {
  let shifts: Record<string, number> = {};
  const extraShifts = (run.trace.extras ?? []).slice(0, iterates).map((extra = {}, i) => {
    shifts = { ...shifts };
    for (const [name, value] of Object.entries(extra))
      shifts[name] = Math.max(shifts[name] ?? 0, ...perturbed.map(({ extras }) => gap(value, extras?.[i]?.[name])));
    return shifts;
  });
  const replicas = run.replicas.with(0, { ...run.trace, extraShifts });
  return new Run(run.case, run.problem, replicas, run.provenance, { like: run });
}

/** The last iterate that the failure of a formula looks at, or 0 if the formula is met. */
function failsBy(check: (run: Run, tally: Tally) => void, run: Run): number {
  const tally = new Tally();
  check(run, tally);
  const at = tally.violation?.at;
  return at && "lastIterate" in at ? Number(at.lastIterate) : 0;
}

/** Runs perturbed cases for as long as a formula fails, and gives the run with the rounding that they showed. */
export function* withEstimatedRounding(
  check: (run: Run, tally: Tally) => void,
  first: Run,
): Running<Retrial | undefined> {
  const { problem, provenance, trace } = first;
  const { runs, ...whole } = first.case;
  const share = relativeError(problem.n + problem.m + 4, provenance.unit);
  let [run, testCase, covered] = [first, whole, 0];
  let perturbed: Trace[] = [];
  for (let needed = failsBy(check, run); needed > 0; needed = failsBy(check, run)) {
    if (needed > covered) {
      // A shorter budget saves time, unless the solver's steps depend on it. A second failure gets the full budget.
      const shorter = { ...whole, iterations: needed - 1 };
      const isShort = covered === 0 && 2 * needed < first.steps;
      const end = isShort ? (yield [shorter, problem]).points[needed - 1] : undefined;
      const repeats = end !== undefined && distance(end, trace.points[needed - 1]) === 0;
      [testCase, covered, perturbed] = repeats ? [shorter, needed, []] : [whole, Infinity, []];
    } else if (perturbed.length >= PERTURBED_RUNS) break;
    // The number of runs doubles each time, and each perturbation is tried in both directions.
    for (const goal = Math.max(2, 2 * perturbed.length); perturbed.length < goal; ) {
      const sign = perturbed.length % 2 === 0 ? 1 : -1;
      perturbed.push(yield nudged(testCase, sign * share, problem, perturbed.length >> 1));
    }
    run = withShifts(first, perturbed, covered);
  }
  return run === first ? undefined : { run };
}
