import type { Claim, FollowUp } from "../claim/claim.js";
import { Run } from "../claim/run.js";
import { Problem } from "../geometry/problem.js";
import type { Trace } from "../model/case.js";
import { runBuiltIn } from "../solver/built-in.js";
import type { Examination } from "./examine.js";
import { judge } from "./judge.js";

/** The solver is deterministic, so a longer run repeats a shorter one, and the budget is spent only if it is needed. */
function runUntil({ case: testCase, until }: FollowUp, problem: Problem, begun: Trace): Trace {
  for (let [trace, seen] = [begun, 0]; ; ) {
    const { points, steps } = trace;
    for (; until !== undefined && seen < points.length; seen++)
      if (until(points[seen])) return { points: points.slice(0, seen + 1), steps: steps.slice(0, seen) };
    if (steps.length >= testCase.iterations || trace.status === "gave-up") return trace;
    const iterations = Math.min(testCase.iterations, 4 * Math.max(4, steps.length));
    trace = runBuiltIn({ ...testCase, iterations }, problem);
  }
}

function runOf(next: FollowUp, first: Run): Run {
  const sameStart = next.case.start === first.case.start;
  const problem = sameStart ? first.problem : new Problem(next.case.instance, next.case.start, first.problem);
  const trace = runUntil(next, problem, sameStart ? first.trace : { points: [], steps: [] });
  return new Run(next.case, problem, [trace], first.provenance);
}

/** For the built-in solver: each claim that a case left undecided is judged on its follow-up instead, if it has one. */
export function followedUp({ run: first, outcomes }: Examination, claims: readonly Claim[]): Examination {
  return {
    run: first,
    outcomes: outcomes.map((outcome, i) => {
      const next = first && outcome.verdict === "inconclusive" ? claims[i].followUp?.(first) : undefined;
      if (first === undefined || next === undefined) return outcome;
      const run = runOf(next, first);
      const again = judge(next.check ? { ...claims[i], check: next.check } : claims[i], run);
      return again.verdict === "skipped" ? outcome : { ...again, run };
    }),
  };
}
