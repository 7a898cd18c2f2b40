import { showNumber } from "../numeric/digits.js";
import { type Case, CONTROLS, type Control } from "./case.js";
import { InputError, type Path, requireOneOf, showValue, unlessBadInput } from "./input-error.js";
import { LIMITS } from "./limits.js";
import { requireInteger, requireNonNegative, requirePositive, requireShare } from "./validate.js";

/** What condition (3.3) asks of a problem. */
interface Operator {
  normA: number;
  theta: number;
}

export function requireControl(control: Control): Control {
  requireOneOf("control", control?.kind, CONTROLS, ["control"]);
  if (control.kind === "most-violated") requireShare(control.alpha ?? 1, ["control", "alpha"]);
  if (control.kind === "intermittent") requireInteger(control.s, 1, Infinity, ["control", "s"]);
  if (control.kind === "blocks") requireInteger(control.size, 1, Infinity, ["control", "size"]);
  return control;
}

/** Condition (3.3). */
export function isAllowedStepsize(problem: Operator, stepsize: number): boolean {
  return stepsize > 0 && stepsize * problem.theta < 1;
}

export function stepsizeLimit(problem: Operator): string {
  const limit = showNumber(1 / problem.theta, 10);
  return `(3.3) needs 0 < stepsize < 1/max(1, ‖A‖²) = ${limit}, where ‖A‖ = ${showNumber(problem.normA)}`;
}

export function requireStepsize(problem: Operator, stepsize: number, path: Path = ["stepsize"]): number {
  if (typeof stepsize === "number" && isAllowedStepsize(problem, stepsize)) return stepsize;
  throw new InputError(`${showValue(stepsize)} is out of range: ${stepsizeLimit(problem)}`, path);
}

/** Whether a case can be run at all. It may still be outside the hypotheses of every claim. */
export function requireRunnable(testCase: Case): Case {
  requireControl(testCase.control);
  requirePositive(testCase.stepsize, ["stepsize"]);
  requirePositive(testCase.minStepsize ?? 1, ["minStepsize"]);
  requireInteger(testCase.iterations, 0, LIMITS.iterations, ["iterations"]);
  requireNonNegative(testCase.tolerance, ["tolerance"]);
  requireInteger(testCase.runs ?? 1, 1, 10_000, ["runs"]);
  return testCase;
}

export function isRunnable(testCase: Case): boolean {
  return unlessBadInput(() => requireRunnable(testCase)) !== undefined;
}
