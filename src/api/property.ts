import type fc from "fast-check";
import type { SolverSource } from "../adapters/open-runner.js";
import { type PropertyOptions, propertyOf } from "../jobs/property.js";
import { runVerify, type VerifiedIterate, type VerifyOptions } from "../jobs/verify.js";
import type { Case } from "../model/case.js";
import type { AnyClaim } from "../plan/catalogue.js";
import type { Report } from "../results/report.js";

/** A claim as a fast-check property. With a solver of your own it is asynchronous: await `fc.assert`. */
export function property(
  claim: string | AnyClaim,
  options?: PropertyOptions & { solver?: undefined },
): fc.IPropertyWithHooks<[Case]>;
export function property(
  claim: string | AnyClaim,
  options: PropertyOptions & { solver: SolverSource },
): fc.IAsyncPropertyWithHooks<[Case]>;
export function property(claim: string | AnyClaim, options?: PropertyOptions): fc.IRawProperty<[Case]>;
export function property(claim: string | AnyClaim, options: PropertyOptions = {}): fc.IRawProperty<[Case]> {
  return propertyOf(claim, options);
}

/** Judges the iterates that a solver made on a case, from x_1 or from x_2 on. It fits inside a property of your own. */
export function verify(testCase: Case, iterates: readonly VerifiedIterate[], options: VerifyOptions): Report {
  return runVerify(testCase, iterates, options);
}
