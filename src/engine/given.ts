import { deriveErrorBound } from "../certificates/error-bound.js";
import { covers, describeBall, modulusAround, refuteModulus } from "../certificates/holder.js";
import { isSolution } from "../certificates/membership.js";
import { LARGEST_CERTIFIED } from "../certificates/open.js";
import { SolutionSet } from "../certificates/solution-set.js";
import { Problem } from "../geometry/problem.js";
import type { GivenInstance } from "../model/case.js";
import { showNumber, showVector } from "../numeric/digits.js";
import { addScaled, axis, distance, moved, toArray, toVector, type Vector } from "../numeric/vector.js";
import { describeWorst, type Solution, solveProblem } from "../solver/solve.js";

export interface PreparedInstance extends GivenInstance {
  notes: string[];
  /** Set when the problem is, or looks, inconsistent. */
  diagnosis?: string;
}

/**
 * The mean of solutions on all sides of one that is known. It is inside every constraint that has an inside near
 * there, so it can serve as a Slater point, where the nearest solution to the start is on the boundary.
 */
function centred(problem: Problem, solutions: SolutionSet, point: Vector): Vector {
  const count = 2 * Math.min(problem.n, 32);
  const stride = distance(point, problem.start) || problem.reach;
  const mean = new Float64Array(problem.n);
  for (let i = 0; i < count; i++) {
    const aside = moved(point, i % 2 ? stride : -stride, axis(problem.n, i >> 1));
    addScaled(mean, 1 / count, solutions.bracket(aside).point ?? point);
  }
  return isSolution(problem, mean) ? mean : point;
}

/** A solution, verified by evaluating the constraints; or else how the attempt ended. */
function findSolution(problem: Problem): Vector | Solution {
  const solutions = problem.n <= LARGEST_CERTIFIED ? new SolutionSet(problem) : undefined;
  const point = solutions?.bracket(problem.start).point;
  if (solutions !== undefined && point !== undefined && isSolution(problem, point))
    return centred(problem, solutions, point);
  const attempt = solveProblem(problem, { iterations: 20_000, tolerance: 0 });
  return isSolution(problem, toVector(attempt.x)) ? toVector(attempt.x) : attempt;
}

/** Makes a user's problem ready to check: with a solution if one can be found, and with β and L stated. */
export function prepareInstance(opened: Problem): PreparedInstance {
  const notes: string[] = [];
  let diagnosis: string | undefined;
  let problem = opened;
  if (opened.solution === undefined) {
    const found = findSolution(opened);
    if (found instanceof Float64Array) {
      // q and κ speak of a ball around the solution that they came with.
      const { truth, ...rest } = opened.instance;
      problem = new Problem({ ...rest, beta: opened.beta, L: opened.L, solution: toArray(found) }, opened.start);
      notes.push(`No solution was given, so this one was found and verified: ${showVector(found)}.`);
    } else {
      const why = `${found.diagnosis} Worst constraints: ${describeWorst(found.worst ?? [])}.`;
      if (found.status === "inconsistent") diagnosis = why;
      notes.push(
        `No solution was given or found, so the claims that need one are skipped.${diagnosis ? "" : ` ${why}`}`,
      );
    }
  }
  const { instance, beta, L, start, neighbourhood } = problem;
  if (opened.instance.L === undefined && !opened.hasGlobalModulus) {
    notes.push(`β = ${beta} and L = ${showNumber(L)} were derived on ${describeBall(opened.region)}.`);
  }
  if (problem.solution !== undefined && (instance.truth ?? deriveErrorBound(problem)) === undefined) {
    notes.push(
      "No q and κ follow from it: its solution is not strictly inside every constraint. The rate claims are skipped.",
    );
  }
  const refutation = refuteModulus(problem);
  const modulusAssumed = refutation === undefined && !covers(L, modulusAround(problem));
  if (refutation !== undefined)
    notes.push(`${refutation} The claims need them on ${describeBall(neighbourhood)}, and are skipped.`);
  if (modulusAssumed)
    notes.push(
      `β = ${beta} and L = ${showNumber(L)} cannot be derived. Sampling did not refute them, so they are assumed.`,
    );
  return { instance: { ...instance, beta, L, start: toArray(start) }, modulusAssumed, notes, diagnosis };
}
