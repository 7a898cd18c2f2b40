import { Problem } from "../geometry/problem.js";
import type { AnyInstance, Instance } from "../model/instance.js";
import { toArray } from "../numeric/vector.js";
import { requireFeasibleSolution } from "./membership.js";
import { SolutionSet } from "./solution-set.js";

/** An instance whose A may also be an ml-matrix `Matrix`. */
export type InstanceInput = Omit<AnyInstance, "A"> & { A: AnyInstance["A"] | { to2DArray(): number[][] } };

/** The distance bracket factorises n × n matrices, which takes seconds from here on. */
export const LARGEST_CERTIFIED = 300;

function plainInstance(input: InstanceInput): Instance {
  const A = input?.A;
  return (typeof A === "object" && A !== null && "to2DArray" in A ? { ...input, A: A.to2DArray() } : input) as Instance;
}

/**
 * Compiles an instance that a user gave, and refuses a `solution` that is not one. Every command comes through here, so
 * all derive the same β and L from the same file.
 */
export function openProblem(input: InstanceInput, start?: ArrayLike<number>): Problem {
  const problem = new Problem(plainInstance(input), start);
  requireFeasibleSolution(problem);
  const { solution, region, L } = problem.instance;
  if (solution || region || L !== undefined || problem.hasGlobalModulus || problem.n > LARGEST_CERTIFIED)
    return problem;
  // L depends on a region, which only a solution can place. Without one it is a guess from the size of the data.
  const nearest = new SolutionSet(problem).bracket(problem.start).point;
  return nearest === undefined
    ? problem
    : new Problem({ ...problem.instance, solution: toArray(nearest) }, problem.start, problem);
}
