import { appliesAt, type Claim } from "../claim/claim.js";
import { type Provenance, Run } from "../claim/run.js";
import { refusal } from "../geometry/accepted.js";
import { Problem } from "../geometry/problem.js";
import type { Case, Trace } from "../model/case.js";
import { SINGLE_ROUNDOFF, TEXT_ROUNDOFF, UNIT_ROUNDOFF } from "../numeric/rounding.js";
import type { Runner } from "../solver/solver.js";
import { judge, type Outcome, skipped, unmet } from "./judge.js";

type Examinee = Pick<Runner, "info" | "builtIn" | "recorded">;

/** Why a solver cannot be given a case, if it cannot. */
function unsupported(testCase: Case, { info, builtIn }: Examinee): string | undefined {
  if (builtIn) return undefined;
  const refused = refusal(testCase.instance, info);
  if (refused !== undefined) return refused;
  const { kind } = testCase.control;
  return info.promises === "algorithm-3.1" && !info.controls.includes(kind)
    ? `solver has no ${kind} control`
    : undefined;
}

export function provenanceOf({ info, builtIn, recorded }: Examinee): Provenance {
  const { promises, converges, precision, rounding } = info;
  const unit = builtIn ? UNIT_ROUNDOFF : precision === "single" ? SINGLE_ROUNDOFF : TEXT_ROUNDOFF;
  return { promises, converges, unit, rounding, recorded };
}

export interface Examination {
  /** Absent if the solver does not support the case. */
  run?: Run;
  outcomes: Outcome[];
}

/** The solver's run of a case, with its replicas if a claim looks at them. */
function* running(testCase: Case, problem: Problem, sampled: boolean, solver: Examinee): Generator<Case, Run, Trace> {
  const provenance = provenanceOf(solver);
  const replicas: Trace[] = [yield testCase];
  while (sampled && replicas.length < (testCase.runs ?? 1) && replicas[0].misbehaviour === undefined) {
    const { runs, ...once } = { ...testCase, seed: testCase.seed + replicas.length };
    const trace = yield once;
    // The case that shows it is the one with that replica's seed, run once.
    if (trace.misbehaviour !== undefined) return new Run(once, problem, [trace], provenance);
    replicas.push(trace);
  }
  return new Run(testCase, problem, replicas, provenance);
}

/** Yields each case that the solver must run, takes its trace, and judges each claim on what the solver did. */
export function* examining(
  testCase: Case,
  claims: readonly Claim[],
  solver: Examinee,
  dropped: readonly string[],
  problem: Problem,
): Generator<Case, Examination, Trace> {
  const skipReason = unsupported(testCase, solver);
  if (skipReason !== undefined) return { outcomes: claims.map(() => skipped(skipReason)) };
  const sampled =
    testCase.control.kind === "stochastic" &&
    claims.some((claim) => claim.sampled && appliesAt(claim, solver.info.promises));
  const run = yield* running(testCase, problem, sampled, solver);
  const outcomes: Outcome[] = [];
  for (const claim of claims) {
    const runsAgain = claim.prolong && !solver.recorded && unmet(claim, run, dropped) === undefined;
    outcomes.push(judge(claim, runsAgain && claim.prolong ? yield* claim.prolong(run) : run, dropped));
  }
  return { run, outcomes };
}

/** Runs the solver on a case, and judges each claim on what it did. */
export async function examine(
  testCase: Case,
  claims: readonly Claim[],
  runner: Runner,
  dropped: readonly string[] = [],
  problem: Problem = new Problem(testCase.instance, testCase.start),
): Promise<Examination> {
  const steps = examining(testCase, claims, runner, dropped, problem);
  let step = steps.next();
  while (!step.done) {
    const { instance, start } = step.value;
    const pending = runner.run(step.value, instance === testCase.instance ? problem : new Problem(instance, start));
    step = steps.next(pending instanceof Promise ? await pending : pending);
  }
  return step.value;
}
