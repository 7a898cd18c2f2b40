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

/** How many doublings of the budget it takes to suspect a stall, and to confirm it. */
export const DOUBLINGS = { suspect: 2, confirm: 5 };
/**
 * Progress is fading if each fall is at most this share of the fall before. Steps of k^−p give a share of 2^(1−p), and
 * steps of 1/(k log k) give over 0.87.
 */
const FADING = { suspect: 0.95, confirm: 0.82 };
/** A fall that rounding explains counts as 0, up to this share of a plain step's fall. */
const SLOWEST_PACE = 1e-8;
/** A stall must be this many times the tolerance. A solver that gave up cannot be creeping closer, so it needs less. */
const FAR = { stalled: 100, "gave-up": 16 };
/**
 * The limits of an easy problem: on d_S over the distance to the worst constraint, and on that constraint's `rowRatio`.
 */
const EASY = { distance: 16, rowRatio: 1000 };

/** The best point of a run after a number of steps, with a bracket on its d_S. */
interface Checkpoint {
  steps: number;
  x: Vector;
  lower: number;
  upper: number;
}

export interface Stall {
  kind: keyof typeof FAR;
  /** Whether the solver has stopped outright, and is not just closing in on a point outside S. */
  stopped: boolean;
  checkpoints: Checkpoint[];
  worst: WorstConstraint;
}

/** The budget that decides a suspected stall: many turns for every constraint, and far more than the case's own. */
export function longBudget({ case: { control }, problem: { W } }: Run): number {
  return Math.max(4096, 2 ** Math.ceil(Math.log2(64 * Math.max(W, windowOf(control, W) ?? 1))));
}

function lastPoint({ points }: Trace): Vector {
  return points[points.length - 1];
}

/** Whether the trace shows every step. If not, `replicas` are runs on a half, a quarter, … of the budget. */
export function showsEveryStep(run: Run): boolean {
  return run.steps >= run.case.iterations;
}

function leastViolated(problem: Problem, points: readonly Vector[]): Vector {
  const misses = points.map((x) => Math.max(problem.radius(problem.violation(x)), problem.distanceToX(x)));
  return points[misses.lastIndexOf(misses.reduce((a, b) => Math.min(a, b)))];
}

/**
 * A method need not be monotone, so a checkpoint is the better of the last point and the least violated point since the
 * previous checkpoint.
 */
function checkpointsOf(run: Run, doublings: number): Checkpoint[] {
  const { problem, solutions, replicas, trace } = run;
  return range(doublings + 1).map((i) => {
    const halvings = doublings - i;
    const steps = run.case.iterations >> halvings;
    const candidates = showsEveryStep(run)
      ? [trace.points[steps], leastViolated(problem, trace.points.slice((steps >> 1) + 1, steps + 1))]
      : [lastPoint(replicas[halvings])];
    return [...new Set(candidates)]
      .map((x) => ({ ...solutions.bracket(x), steps, x }))
      .reduce((best, checkpoint) => (checkpoint.upper < best.upper ? checkpoint : best));
  });
}

/**
 * An upper bound on the fall of d_S. Since d_S is 1-Lipschitz, the distance moved serves where the brackets are wide.
 */
function fall(from: Checkpoint, to: Checkpoint): number {
  return Math.min(from.upper - to.lower, distance(from.x, to.x));
}

/** Whether the solver gave up within the first half of its budget. */
export function quitsEarly({ trace, steps, provenance, case: { iterations } }: Run): boolean {
  // A solver that promises only "feasible" may send a single point for its whole budget.
  return trace.status === "gave-up" && 2 * steps <= iterations && (steps > 1 || provenance.promises !== "feasible");
}

/** Whether more steps would not help: half the budget ends at the same point, or the solver uses little of either. */
function hasGivenUp(run: Run): boolean {
  const [trace, onHalf] = run.replicas;
  if (!quitsEarly(run) || onHalf?.status !== "gave-up") return false;
  const brief = run.provenance.promises !== "feasible" && 16 * run.steps <= run.case.iterations;
  return brief || (trace.points.length === onHalf.points.length && distance(lastPoint(trace), lastPoint(onHalf)) === 0);
}

/** The stall that a run shows, if any. Both stages test the same conditions, "suspect" over fewer doublings. */
export function stallOf(run: Run, stage: keyof typeof DOUBLINGS): Stall | undefined {
  const { problem, replicas } = run;
  if (replicas.some(({ status }) => status === undefined || status === "feasible")) return undefined;
  const kind = (stage === "suspect" ? quitsEarly(run) : hasGivenUp(run)) ? "gave-up" : "stalled";
  const doublings = kind === "gave-up" ? 0 : DOUBLINGS[stage];
  if (!showsEveryStep(run) && replicas.length <= doublings) return undefined;
  const checkpoints = checkpointsOf(run, doublings);
  const last = checkpoints[doublings];
  const worst = worstConstraintAt(problem, last.x);
  const { radius, gap, rowRatio, expectedWait, unscaledRadius, violatedCount } = worst;
  if (!(radius > FAR[kind] * problem.radius(run.case.tolerance))) return undefined;
  if (!(last.upper <= EASY.distance * gap && rowRatio <= EASY.rowRatio)) return undefined;

  // A step too short to change x is rounding's fault. A correct method may take much shorter steps than the plain step,
  // so the plain step must show in the first half of the digits, or be 1000 roundings if the solver gave up.
  const pace = unscaledRadius ** 2 / (problem.W * last.upper);
  const unit = last.x.every((entry) => Math.fround(entry) === entry) ? SINGLE_ROUNDOFF : run.provenance.unit;
  const resolution = kind === "gave-up" ? 1000 * unit : Math.sqrt(unit);
  if (!(pace > resolution * (norm(last.x) + Math.max(problem.X.extent, problem.f.extent)))) return undefined;
  if (!(gap > resolution * problem.size)) return undefined;
  if (kind === "gave-up") return { kind, stopped: true, checkpoints, worst };

  // A row that is drawn at random must have had its turn, but for a chance of e^−30.
  if (!(32 * expectedWait <= longBudget(run))) return undefined;
  // Dykstra's method and its dual kin stand still while they unwind corrections as long as the way that they have come,
  // by one gap each pass. With one row there is nothing to unwind.
  const unwinding = (problem.W * run.distance(1).upper) / gap;
  if (!(16 * unwinding <= longBudget(run) || isOneRow(problem))) return undefined;

  // Falls that the brackets prove, and that grow with each doubling, are progress however small they are beside d_S.
  const proved = checkpoints.slice(1).map(({ upper }, i) => checkpoints[i].lower - upper);
  if (proved.every((length, i) => length > (proved[i - 1] ?? 0))) return undefined;

  const drift = Math.min(unit * (norm(last.x) + problem.size), SLOWEST_PACE * pace);
  const falls = checkpoints
    .slice(1)
    .map((checkpoint, i) => Math.max(0, fall(checkpoints[i], checkpoint) - drift * checkpoint.steps));
  const [, since] = checkpoints;
  // A method that first drifts towards an anchor may come back, so a rise in d_S counts only once it is 32-fold.
  const drifting = stage === "confirm" && last.lower > 1.001 * since.upper && last.lower < 32 * since.upper;
  if (drifting) return undefined;
  if (falls.slice(1).every((length) => length === 0)) return { kind, stopped: true, checkpoints, worst };

  // Where some directions are much slower than others, the end of the fast ones looks like fading too.
  if (violatedCount > 2 || last.upper > 4 * unscaledRadius) return undefined;
  const shares = falls.map((length, i) => length / checkpoints[i + 1].lower);
  const fading = shares.slice(1).every((share, i) => share <= FADING[stage] * shares[i]);
  const toCome = (shares[doublings - 1] * FADING.confirm) / (1 - FADING.confirm);
  return fading && (stage === "suspect" || toCome <= 1 / 2) ? { kind, stopped: false, checkpoints, worst } : undefined;
}
