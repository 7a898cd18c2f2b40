import type { Claim, FollowUp } from "../claim/claim.js";
import { Run } from "../claim/run.js";
import { Problem } from "../geometry/problem.js";
import type { Trace } from "../model/case.js";
import { runBuiltIn } from "../solver/built-in.js";
import { type Examination, judge } from "./examine.js";

/** The solver is deterministic, so a longer run repeats a shorter one, and the budget is spent only if it is needed. */
function runUntil({ case: testCase, until }: FollowUp, problem: Problem, taken: number): Trace {
  for (let iterations = 4 * Math.max(4, taken); ; iterations *= 4) {
    const trace = runBuiltIn({ ...testCase, iterations: Math.min(iterations, testCase.iterations) }, problem);
    const arrival = until === undefined ? -1 : trace.points.findIndex((x, i) => i > taken && until(x));
    if (arrival >= 0) return { points: trace.points.slice(0, arrival + 1), steps: trace.steps.slice(0, arrival) };
    if (iterations >= testCase.iterations) return trace;
  }
}

function runOf(next: FollowUp, first: Run): Run {
  const { case: testCase, until } = next;
  const sameStart = testCase.start === first.case.start;
  // The first run is then the beginning of this one, and all that was computed about it stands.
  if (sameStart && until !== undefined && first.trace.points.some((x) => until(x)))
    return Object.create(first, { case: { value: testCase } });
  const problem = sameStart ? first.problem : new Problem(testCase.instance, testCase.start, first.problem);
  return new Run(testCase, problem, [runUntil(next, problem, sameStart ? first.steps : 0)], first.provenance);
}

/** For the built-in solver: each claim that a case left undecided is judged on its follow-up instead, if it has one. */
export function followedUp({ run: first, outcomes }: Examination, claims: readonly Claim[]): Examination {
  return {
    run: first,
    outcomes: outcomes.map((outcome, i) => {
      const next = first && outcome.verdict === "inconclusive" ? claims[i].followUp?.(first) : undefined;
      if (first === undefined || next === undefined) return outcome;
      const run = runOf(next, first);
      const again = { ...judge(claims[i], run), run };
      return again.verdict === "skipped" ? outcome : again;
    }),
  };
}
