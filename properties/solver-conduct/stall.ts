import type { Run } from "../../src/claim/run.js";
import type { Problem } from "../../src/geometry/problem.js";
import { type Trace, windowOf } from "../../src/model/case.js";
import { SINGLE_ROUNDOFF } from "../../src/numeric/rounding.js";
import { distance, norm, range, type Vector } from "../../src/numeric/vector.js";
import { isOneRow, type WorstConstraint, worstConstraintAt } from "./worst-constraint.js";

/**
 * Tells a solver that has stopped from one that is slow, by how far d_S falls each time the budget doubles. That fall
 * doubles under a constant step however small, grows under steps of 1/√k, and stays level under steps of 1/k and under
 * anchoring. It vanishes at a standstill or in a cycle, and shrinks by a fixed factor when the steps have a finite sum.
 */

/** The doublings that raise a suspicion, and those that confirm it. */
export const DOUBLINGS = { suspect: 2, confirm: 5 };
/** What each fall may be of the one before. Steps of k^−p give 2^(1−p), and steps of 1/(k log k) over 0.87. */
const FADING = { suspect: 0.95, confirm: 0.82 };
/** A fall that rounding explains is none, as long as it is at most this share of a plain step's. */
const SLOWEST_PACE = 1e-8;
/** How many times the tolerance is far above it. One that gives up cannot be creeping up on it, so less will do. */
const FAR = { stalled: 100, "gave-up": 16 };
/** Well conditioned: the most that d_S may be of the distance to one constraint, and one row of another. */
const EASY = { distance: 16, spread: 1000 };

/** Where a run was after a number of steps, at best. */
interface Mark {
  steps: number;
  x: Vector;
  lower: number;
  upper: number;
}

export interface Stall {
  kind: keyof typeof FAR;
  /** Whether it has stopped outright, and is not just closing in on a point outside S. */
  level: boolean;
  marks: Mark[];
  worst: WorstConstraint;
}

/** The budget that settles a suspicion: many turns for every constraint, and well beyond the case's own. */
export function longBudget({ case: { control }, problem: { W } }: Run): number {
  return Math.max(4096, 2 ** Math.ceil(Math.log2(64 * Math.max(W, windowOf(control, W) ?? 1))));
}

function lastPoint({ points }: Trace): Vector {
  return points[points.length - 1];
}

/** Whether the trace shows every step. If not, `replicas` are runs on a half, a quarter, … of the budget. */
export function isWhole(run: Run): boolean {
  return run.steps >= run.case.iterations;
}

function leastViolated(problem: Problem, points: readonly Vector[]): Vector {
  const misses = points.map((x) => Math.max(problem.radius(problem.violation(x)), problem.distanceToX(x)));
  return points[misses.lastIndexOf(misses.reduce((a, b) => Math.min(a, b)))];
}

/** A method need not be monotone, so a mark is the better of the last point and the least violated since the one before. */
function marksOf(run: Run, doublings: number): Mark[] {
  const { problem, solutions, replicas, trace } = run;
  return range(doublings + 1).map((i) => {
    const halvings = doublings - i;
    const steps = run.case.iterations >> halvings;
    const candidates = isWhole(run)
      ? [trace.points[steps], leastViolated(problem, trace.points.slice((steps >> 1) + 1, steps + 1))]
      : [lastPoint(replicas[halvings])];
    return [...new Set(candidates)]
      .map((x) => ({ ...solutions.bracket(x), steps, x }))
      .reduce((best, mark) => (mark.upper < best.upper ? mark : best));
  });
}

/** At most this. d_S is 1-Lipschitz, which tells where the brackets are too wide to. */
function fall(from: Mark, to: Mark): number {
  return Math.min(from.upper - to.lower, distance(from.x, to.x));
}

/** Whether it ended short of the budget of its own accord. */
export function quitsEarly({ trace, steps, provenance, case: { iterations } }: Run): boolean {
  // At the lowest level, one point may stand for a whole budget.
  return trace.status === "gave-up" && 2 * steps <= iterations && (steps > 1 || provenance.promises !== "feasible");
}

/** Whether more steps are of no use to it: half the budget ends at the same point, or it uses a fraction of either. */
function hasGivenUp(run: Run): boolean {
  const [trace, onHalf] = run.replicas;
  if (!quitsEarly(run) || onHalf?.status !== "gave-up") return false;
  const brief = run.provenance.promises !== "feasible" && 16 * run.steps <= run.case.iterations;
  return brief || (trace.points.length === onHalf.points.length && distance(lastPoint(trace), lastPoint(onHalf)) === 0);
}

/** The stall that a run shows. To `suspect` one takes the same conditions as to `confirm` it, over fewer doublings. */
export function stallOf(run: Run, stage: keyof typeof DOUBLINGS): Stall | undefined {
  const { problem, replicas } = run;
  if (replicas.some(({ status }) => status === undefined || status === "feasible")) return undefined;
  const kind = (stage === "suspect" ? quitsEarly(run) : hasGivenUp(run)) ? "gave-up" : "stalled";
  const doublings = kind === "gave-up" ? 0 : DOUBLINGS[stage];
  if (!isWhole(run) && replicas.length <= doublings) return undefined;
  const marks = marksOf(run, doublings);
  const last = marks[doublings];
  const worst = worstConstraintAt(problem, last.x);
  const { radius, gap, spread, wait, pull, violated } = worst;
  if (!(radius > FAR[kind] * problem.radius(run.case.tolerance))) return undefined;
  if (!(last.upper <= EASY.distance * gap && spread <= EASY.spread)) return undefined;

  // A step too short to change x is rounding's fault. A sound method may take steps much shorter than the plain one,
  // so that one must be visible in the first half of the digits; or a thousand times over, if the solver itself quit.
  const pace = pull ** 2 / (problem.W * last.upper);
  const unit = last.x.every((entry) => Math.fround(entry) === entry) ? SINGLE_ROUNDOFF : run.provenance.unit;
  const resolution = kind === "gave-up" ? 1000 * unit : Math.sqrt(unit);
  if (!(pace > resolution * (norm(last.x) + Math.max(problem.X.extent, problem.f.extent)))) return undefined;
  if (!(gap > resolution * problem.size)) return undefined;
  if (kind === "gave-up") return { kind, level: true, marks, worst };

  // A row that is drawn at random must have had its turn, but for a chance of e^−30.
  if (!(32 * wait <= longBudget(run))) return undefined;
  // Dykstra's method and its dual kin stand still while they unwind corrections as long as the way that they have come,
  // by one gap each pass. With one row there is nothing to unwind.
  const unwinding = (problem.W * run.distance(1).upper) / gap;
  if (!(16 * unwinding <= longBudget(run) || isOneRow(problem))) return undefined;

  const drift = Math.min(unit * (norm(last.x) + problem.size), SLOWEST_PACE * pace);
  const falls = marks.slice(1).map((mark, i) => Math.max(0, fall(marks[i], mark) - drift * mark.steps));
  const [, since] = marks;
  // A method that first drifts towards an anchor may come back, so a rise counts only once it is a flight.
  const drifting = stage === "confirm" && last.lower > 1.001 * since.upper && last.lower < 32 * since.upper;
  if (drifting) return undefined;
  if (falls.slice(1).every((length) => length === 0)) return { kind, level: true, marks, worst };

  // Where some directions are much slower than others, the end of the fast ones looks like fading too.
  if (violated > 2 || last.upper > 4 * pull) return undefined;
  const shares = falls.map((length, i) => length / marks[i + 1].lower);
  const fading = shares.slice(1).every((share, i) => share <= FADING[stage] * shares[i]);
  const toCome = (shares[doublings - 1] * FADING.confirm) / (1 - FADING.confirm);
  return fading && (stage === "suspect" || toCome <= 1 / 2) ? { kind, level: false, marks, worst } : undefined;
}
