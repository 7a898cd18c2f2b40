import type { Run } from "../claim/run.js";
import { UTTERLY_VIOLATED, type Violation } from "../claim/tally.js";
import { copyData } from "../model/instance.js";
import { RUN_FALSE_ALARM } from "../numeric/confidence.js";
import { precise } from "../numeric/precise.js";
import { toArray } from "../numeric/vector.js";
import type { Counterexample, Failure } from "./report.js";

/** Fifty digits have their own rounding, and a claim with no slack must not be refuted by that. */
const PRECISE_TOLERANCE = 1e-40;

/**
 * Evaluates a violated inequality again at 50 digits. The slack still counts: the iterates are rounded, however exactly
 * they are compared. Undefined if the inequality has no such form.
 */
export function confirm({ inequality, at }: Violation): { survives: boolean; left: string; right: string } | undefined {
  const sides = at && inequality.precisely?.(at);
  if (at === undefined || sides === undefined) return undefined;
  const [left, right] = sides;
  const allowance = left.abs().plus(right.abs()).times(PRECISE_TOLERANCE).plus(precise(at.slack));
  return { survives: left.minus(right).gt(allowance), left: left.toString(), right: right.toString() };
}

const LONGEST_PATH = 200;

function finite(value: number): number {
  return Math.max(-Number.MAX_VALUE, Math.min(Number.MAX_VALUE, value)) + 0;
}

/** A violation as plain data, confirmed if it can be. */
export function describeViolation(
  run: Run,
  violation: Violation,
  tightness: number,
  dropped: readonly string[],
): Counterexample {
  const { inequality, at, step } = violation;
  const again = confirm(violation);
  const explanation = inequality.explain?.(at ?? { left: 0, right: 0, slack: 0 });
  const failure: Failure = {
    inequality: inequality.text,
    ...(at && { left: finite(at.left), right: finite(at.right), slack: finite(at.slack) }),
    precise: again && { left: again.left, right: again.right },
    tightness: Math.min(tightness, UTTERLY_VIOLATED),
    step: step === undefined ? undefined : step + (run.trace.stepsBefore ?? 0),
    witness: at?.witness && toArray(at.witness),
    cause: explanation?.cause,
    details: explanation?.lines ?? [],
    output: run.trace.output || undefined,
  };
  return copyData({
    ...run.case,
    confirmed: at === undefined || again?.survives === true,
    confidence: inequality.statistical ? 1 - RUN_FALSE_ALARM : undefined,
    failure,
    dropped: [...dropped],
    path: run.trace.points
      .slice(0, (step ?? run.steps) + 1)
      .slice(-LONGEST_PATH)
      .map(toArray),
  });
}

/** The case within a counterexample. */
export function caseOf(counterexample: Counterexample): Run["case"] {
  const { confirmed, confidence, conjecture, failure, dropped, index, file, command, ...rest } = counterexample;
  const { path, pathFrom, extras, distances, unused, ...testCase } = rest;
  return testCase;
}
