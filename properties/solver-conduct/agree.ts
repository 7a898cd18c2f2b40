import { titled } from "../../src/claim/claim.js";
import { Run } from "../../src/claim/run.js";
import type { Comparison, Inequality } from "../../src/claim/tally.js";
import { nudged } from "../../src/edits/nudge.js";
import type { Trace } from "../../src/model/case.js";
import { digitsToShowGap, showVector } from "../../src/numeric/digits.js";
import { preciseSquaredDistance, ZERO } from "../../src/numeric/precise.js";
import { BEYOND_DOUBT, relativeError, SAMPLING_ROOM } from "../../src/numeric/rounding.js";
import { distance, norm, range, type Vector } from "../../src/numeric/vector.js";

/**
 * Where a step is nonexpansive, the rounding of two implementations only adds up. At a tie or a kink, or under an
 * adaptive step, rounding is magnified without bound. So when two traces diverge, both solvers are run again on data
 * perturbed by a few roundings. If each solver then diverges as far from its own trace, rounding explains the gap.
 */

/** The first solver's trace, with those of all the solvers that were run on the case. */
export interface JointTrace extends Trace {
  parts: { name: string; trace: Trace }[];
}

/** Each perturbation is tried with both signs, so that one of the two falls on the other side of a tie. */
const NUDGES = 4;

const partsOf = (trace: Trace): JointTrace["parts"] => (trace as Partial<JointTrace>).parts ?? [];

/** A run that has ended stays where it is. */
const pointAfter = ({ points }: Trace, steps: number): Vector => points[Math.min(steps, points.length - 1)];

interface Gap {
  step: number;
  gap: number;
  /** The rounding of both solvers, added up over the steps so far. */
  rounding: number;
}

/** The gaps between the first solver and another, until a run solves the case or a gap is beyond doubt. */
function gapsTo(run: Run, other: Trace): Gap[] {
  const { problem, trace, provenance } = run;
  const shorter = other.points.length < trace.points.length ? other : trace;
  const longer = new Run(run.case, problem, [shorter === trace ? other : trace], provenance);
  const end = shorter.points.length - 1;
  const allowed =
    problem.radius(run.case.tolerance) + 2 * Math.max(1, problem.normA) * longer.radiusError("f", end + 1);
  const solved = problem.radius(problem.violation(shorter.points[end])) <= allowed;
  // A solver that promises only "feasible" may send a single point for its whole budget.
  const stepsEach = provenance.promises === "feasible" && longer.steps === 1 ? Math.max(1, run.case.iterations) : 1;
  const gaps: Gap[] = [];
  for (let step = 1, rounding = 0; step <= (solved ? end : longer.steps); step++) {
    rounding += 2 * stepsEach * longer.error(step);
    const gap = distance(pointAfter(trace, step), pointAfter(other, step));
    gaps.push({ step, gap, rounding });
    if (gap > BEYOND_DOUBT * rounding) break;
  }
  return gaps;
}

/**
 * How far the perturbations move the less sensitive of two solvers up to `step`. The replicas are the first run, an
 * unperturbed rerun, and the perturbed runs.
 */
function sensitivity({ replicas: [, plain, ...nudges] }: Run, other: number, step: number): number {
  const moved = (part: number): number => {
    let most = 0;
    for (const nudge of nudges) {
      const [from, to] = [plain, nudge].map((trace) => partsOf(trace)[part].trace);
      for (let k = 1; k <= step; k++) most = Math.max(most, distance(pointAfter(from, k), pointAfter(to, k)));
    }
    return most;
  };
  return SAMPLING_ROOM * Math.min(moved(0), moved(other));
}

function agreementWith(run: Run, other: number): Inequality<Comparison & { step: number }> {
  const pair = [0, other].map((part) => partsOf(run.trace)[part]);
  return {
    text: "‖x_{k+1} − the other solver's x_{k+1}‖ ≤ 0",
    precisely: ({ step }) => [
      preciseSquaredDistance(pointAfter(pair[0].trace, step), pointAfter(pair[1].trace, step)).sqrt(),
      ZERO,
    ],
    explain({ step, left }) {
      const from = pointAfter(run.trace, step - 1);
      const digits = digitsToShowGap(norm(pointAfter(run.trace, step)), left);
      const lines = pair.map(({ name, trace }) => {
        const x = pointAfter(trace, step);
        if (step >= trace.points.length)
          return `${name} had ended, with "${trace.status}", at ${showVector(x, digits)}`;
        return `${name} went to ${showVector(x, digits)}`;
      });
      const ended = pair.some(({ trace }) => step >= trace.points.length);
      const single =
        left < 1e-6 * norm(from) &&
        pair.find(({ trace }) => pointAfter(trace, step).every((e) => Math.fround(e) === e && e % 2 ** -12 !== 0));
      const hint = single ? [`if ${single.name} works in single precision, it must declare so`] : [];
      return { cause: ended ? "ending" : "step", lines: [`from ${showVector(from, digits)}`, ...lines, ...hint] };
    },
  };
}

export default titled({
  id: "solvers-agree",
  title: "The solvers take the same steps",
  topic: "solver-conduct",
  about: "agreement",
  statement: "The solvers take the same steps, as far as rounding allows, until one of them has solved the case.",
  hypotheses: [
    {
      id: "compare-same",
      statement: "several solvers are run, by fejer compare --same",
      holds: (run) => partsOf(run.trace).length > 1,
    },
  ],
  needs: "feasible",
  *moreRuns(run) {
    const { problem, provenance, trace } = run;
    const stepsApart = partsOf(trace)
      .slice(1)
      .flatMap(({ trace: other }) => {
        const gaps = gapsTo(run, other);
        // The lenient allowance follows a gap for longer, and the nudged runs must reach as far.
        return run.lenient && gaps.some(({ gap, rounding }) => gap > rounding)
          ? [gaps, gapsTo(run.lenient, other)]
          : [gaps];
      })
      .flatMap((gaps) => gaps.findLast(({ gap, rounding }) => gap > rounding)?.step ?? []);
    if (stepsApart.length === 0 || trace.misbehaviour !== undefined) return undefined;
    const iterations = provenance.promises === "feasible" ? run.case.iterations : Math.max(...stepsApart);
    const shortened = { ...run.case, iterations };
    const share = relativeError(problem.n + problem.m + 4, provenance.unit);
    const traces = [trace, yield [shortened, problem]];
    for (const seed of range(NUDGES)) {
      for (const sign of [1, -1]) traces.push(yield nudged(shortened, sign * share, problem, seed));
    }
    return { run: new Run(run.case, problem, traces, provenance) };
  },
  check(run, tally) {
    if (run.replicas.some(({ misbehaviour }) => misbehaviour !== undefined)) return tally.excuse("misbehaved");
    for (let other = 1; other < partsOf(run.trace).length; other++) {
      const inequality = agreementWith(run, other);
      for (const { step, gap, rounding } of gapsTo(run, partsOf(run.trace)[other].trace)) {
        const slack = rounding + (gap > rounding ? sensitivity(run, other, step) : 0);
        const couldFail = distance(pointAfter(run.trace, step), pointAfter(run.trace, step - 1)) > 2 * slack;
        if (gap > slack) return tally.compare(inequality, { left: gap, right: 0, slack, step });
        // They took different sides of a tie, and nothing after it can be compared.
        if (gap > BEYOND_DOUBT * rounding) tally.withhold("tie", { step });
        else tally.compare(inequality, { left: gap, right: 0, slack, couldFail, step });
      }
    }
  },
});
