import type { Claim } from "../claim/claim.js";
import { Problem } from "../geometry/problem.js";
import type { Case, Trace } from "../model/case.js";
import type { Runner } from "../solver/solver.js";
import { type Examination, examining } from "./examine.js";

/** A solver whose traces need no waiting for. */
export interface ImmediateRunner extends Runner {
  run(testCase: Case, problem: Problem): Trace;
}

/** As `examine`, without a promise. */
export function examineNow(
  testCase: Case,
  claims: readonly Claim[],
  runner: ImmediateRunner,
  problem: Problem = new Problem(testCase.instance, testCase.start),
): Examination {
  const steps = examining(testCase, claims, runner, [], problem);
  let step = steps.next();
  while (!step.done) step = steps.next(runner.run(step.value, problem));
  return step.value;
}
