import { Problem } from "../geometry/problem.js";
import type { AnyInstance, Instance } from "../model/instance.js";
import { SINGLE_EFFORT } from "../numeric/effort.js";
import { TWO_DIGITS } from "../numeric/rounding.js";
import { toArray } from "../numeric/vector.js";
import { isSolution, requireFeasibleSolution } from "./membership.js";
import { SolutionSet } from "./solution-set.js";
import { sweepCost } from "./splitting.js";

/** An instance whose A may also be an ml-matrix `Matrix`. */
export type InstanceInput = Omit<AnyInstance, "A"> & { A: AnyInstance["A"] | { to2DArray(): number[][] } };

function plainInstance(input: InstanceInput): Instance {
  const A = input?.A;
  return (typeof A === "object" && A !== null && "to2DArray" in A ? { ...input, A: A.to2DArray() } : input) as Instance;
}

/** Compiles an instance that a user gave, and refuses a `solution` that is not even roughly one. */
export function requireProblem(input: InstanceInput, start?: ArrayLike<number>): Problem {
  const problem = new Problem(plainInstance(input), start);
  requireFeasibleSolution(problem, TWO_DIGITS);
  return problem;
}

/** The problem with no solution stated. Its q and κ go too: they speak of a ball around that solution. */
function withoutSolution(problem: Problem): Problem {
  const { solution, truth, ...rest } = problem.instance;
  return new Problem(rest, problem.start, problem);
}

/** Whether β and L must be derived on a ball around a solution, because no region, L or global modulus is available. */
export function needsSolutionForModulus({ instance, hasGlobalModulus }: Problem): boolean {
  return instance.region === undefined && instance.L === undefined && !hasGlobalModulus;
}

/** However large A is, the search for a solution gets this many sweeps, since there is no verdict without a solution. */
const LEAST_SWEEPS = 500;

export function searchFor(problem: Problem): SolutionSet {
  return new SolutionSet(problem, Math.max(SINGLE_EFFORT, LEAST_SWEEPS * sweepCost(problem)));
}

/** The problem with a certified solution, or with none. An inexact solution is refined, or dropped if that fails. */
export function certified(stated: Problem): Problem {
  const { solution, start } = stated;
  if (solution === undefined ? !needsSolutionForModulus(stated) : isSolution(stated, solution)) return stated;
  const bare = withoutSolution(stated);
  const solutions = searchFor(bare);
  const found =
    (solution && solutions.isDirect ? solutions.refined(solution) : undefined) ?? solutions.find(solution ?? start);
  const instance = solution === undefined ? bare.instance : stated.instance;
  return found === undefined ? bare : new Problem({ ...instance, solution: toArray(found) }, start, stated);
}

/** Every command comes through here, so all derive the same β and L from the same file. */
export function openProblem(input: InstanceInput, start?: ArrayLike<number>): Problem {
  return certified(requireProblem(input, start));
}
