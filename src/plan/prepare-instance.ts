import { deriveErrorBound } from "../certificates/error-bound.js";
import { covers, modulusAround, refuteModulus } from "../certificates/holder.js";
import { certified, needsSolutionForModulus, searchFor } from "../certificates/open.js";
import { SolutionSet } from "../certificates/solution-set.js";
import { sweepCost } from "../certificates/splitting.js";
import { refuteErrorBound } from "../certificates/stated-bound.js";
import { Problem } from "../geometry/problem.js";
import type { GivenInstance } from "../model/case.js";
import type { Truth } from "../model/instance.js";
import { SINGLE_EFFORT } from "../numeric/effort.js";
import { addScaled, axis, distance, moved, toArray, toVector, type Vector } from "../numeric/vector.js";
import type { Note } from "../report/notes.js";
import { checkedStepper } from "../solver/iterate.js";
import { constantsOf, describeWorst, solveProblem } from "../solver/solve.js";

export interface PreparedInstance extends GivenInstance {
  notes: Note[];
  /** Set when no solution could be certified, so that the problem may have none. */
  diagnosis?: string;
}

/**
 * The mean of solutions on all sides of a known solution. The solution nearest the start lies on the boundary, but the
 * mean is strictly inside every constraint that has an interior nearby, so it can serve as a Slater point.
 */
function centred(problem: Problem, point: Vector): Vector {
  const solutions = new SolutionSet(problem, SINGLE_EFFORT / 4);
  if (!solutions.isDirect) return point;
  const count = 2 * Math.min(problem.n, 32);
  const stride = distance(point, problem.start) || problem.reach;
  const mean = new Float64Array(problem.n);
  for (let i = 0; i < count; i++) {
    const aside = moved(point, i % 2 ? stride : -stride, axis(problem.n, i >> 1));
    addScaled(mean, 1 / count, solutions.bracket(aside).point ?? point);
  }
  return solutions.refined(mean) ?? point;
}

/** A certified solution; or else why there seems to be none. */
function findSolution(problem: Problem, searched: boolean): Vector | string {
  const point = searched ? undefined : searchFor(problem).find(problem.start);
  if (point !== undefined) return centred(problem, point);
  const iterations = Math.min(20_000, Math.ceil(SINGLE_EFFORT / 4 / sweepCost(problem)));
  const { x, status, diagnosis, worst = [] } = solveProblem(problem, { iterations, tolerance: 0 });
  const late = status === "inconsistent" ? undefined : new SolutionSet(problem, SINGLE_EFFORT / 2).find(toVector(x));
  if (late !== undefined) return late;
  // Every value may be 0 or less as computed, while a dependent row of an affine set is missed.
  if (diagnosis === undefined) return "No point was found that meets every row to within its rounding.";
  return `${status === "budget" ? "No solution could be certified. " : ""}${diagnosis} Worst constraints: ${describeWorst(worst)}.`;
}

function withSolution(stated: Problem, notes: Note[]): { problem: Problem; diagnosis?: string } {
  const opened = certified(stated);
  if (stated.solution !== undefined && opened.solution !== stated.solution) {
    notes.push(
      opened.solution === undefined
        ? { kind: "solution-not-refined" }
        : { kind: "solution-refined", moved: distance(stated.solution, opened.solution) },
    );
  }
  if (opened.solution !== undefined) return { problem: opened };
  const found = findSolution(opened, stated.solution !== undefined || needsSolutionForModulus(stated));
  if (typeof found === "string") {
    notes.push({ kind: "no-solution" });
    return { problem: opened, diagnosis: found };
  }
  notes.push({ kind: "solution-found", solution: found, start: opened.start });
  // Stated q and κ hold only on a ball around the solution that was stated with them.
  const { truth, ...rest } = opened.instance;
  return {
    problem: new Problem({ ...rest, ...constantsOf(opened), solution: toArray(found) }, opened.start, opened),
  };
}

/** Whether β and L are only assumed. */
function judgeModulus(problem: Problem, derived: boolean, notes: Note[]): boolean {
  const { beta, L, region, neighbourhood } = problem;
  if (derived && !problem.hasGlobalModulus) notes.push({ kind: "modulus-derived", beta, L, region });
  // With no solution there is no ball on which the claims need them.
  if (covers(L, modulusAround(problem)) || (derived && problem.solution === undefined)) return false;
  const refutation = refuteModulus(problem);
  if (refutation === undefined) notes.push({ kind: "modulus-assumed", beta, L });
  else notes.push({ kind: "modulus-refuted", refutation, neighbourhood, blamesRegion: covers(L, problem.derivedL) });
  return refutation === undefined;
}

/** The start and the iterates after it, which head for the corners where an error bound is tightest. */
function firstIterates(problem: Problem): Vector[] {
  const points: Vector[] = [];
  const stepper = checkedStepper(problem, {});
  for (; stepper.k <= 64; stepper.advance()) points.push(stepper.x.slice());
  return points;
}

function judgeTruth(problem: Problem, truth: Truth, notes: Note[]): GivenInstance["statedTruth"] {
  const derived = deriveErrorBound(problem);
  const follows = derived?.q === truth.q && derived.kappa <= truth.kappa;
  const refutation = follows ? undefined : refuteErrorBound(problem, truth, firstIterates(problem));
  if (refutation !== undefined) notes.push({ kind: "error-bound-refuted", refutation });
  if (truth.distance !== undefined) {
    const { lower, upper } = new SolutionSet(problem).bracket(problem.start);
    if (truth.distance[1] < lower || truth.distance[0] > upper)
      notes.push({ kind: "distance-wrong", stated: truth.distance, found: [lower, upper] });
  }
  return refutation === undefined ? "assumed" : "refuted";
}

/** Makes a user's problem ready to check: with a certified solution if one can be had, and with β and L stated. */
export function prepareInstance(stated: Problem): PreparedInstance {
  const notes: Note[] = [];
  const { problem: solved, diagnosis } = withSolution(stated, notes);
  const instance = { ...solved.instance, ...constantsOf(solved), start: toArray(solved.start) };
  const problem = new Problem(instance, instance.start, solved);
  const modulusAssumed = judgeModulus(problem, stated.instance.L === undefined, notes);
  const { solution } = problem;
  const statedTruth = solution && instance.truth && judgeTruth(problem, instance.truth, notes);
  if (solution !== undefined && (instance.truth ?? deriveErrorBound(problem)) === undefined)
    notes.push({ kind: "no-error-bound" });
  return { instance, modulusAssumed, statedTruth, notes, diagnosis };
}
