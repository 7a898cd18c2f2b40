import type { Arbitrary } from "fast-check";
import { type Audience, type CaseOptions, generatedCases, givenCases } from "../../generators/cases.js";
import { type SolverOptions, withRunner } from "../adapters/open-runner.js";
import { solverOf } from "../engine/conclude.js";
import type { Report } from "../engine/report.js";
import { ACCEPTS } from "../model/accepts.js";
import type { Case, GivenInstance } from "../model/case.js";
import { requireOneOf } from "../model/input-error.js";
import { requireInteger } from "../model/validate.js";
import type { Runner } from "../solver/solver.js";
import { Catalogue } from "./catalogue.js";
import { type Selection, type SelectionOptions, selectionIn } from "./options.js";

/** All that a plan depends on. A worker makes the same plan from a copy of it. */
export interface Request {
  seed: number;
  solver: Report["solver"];
  selection: Selection;
}

/** A caller's options, resolved against the solver and the files that were loaded. */
export interface Plan extends Request {
  catalogue: Catalogue;
  /** The selection, narrowed to what the solver takes. */
  caseOptions: CaseOptions;
}

export function chooseSeed(seed: number | undefined): number {
  return requireInteger(seed ?? Math.floor(Math.random() * 1e9), -Number.MAX_SAFE_INTEGER, Number.MAX_SAFE_INTEGER, [
    "seed",
  ]);
}

function audienceOf({ builtIn, promises, precision }: Report["solver"]): Audience | undefined {
  return builtIn ? undefined : { promises, precision };
}

function caseOptionsFor({ selection, solver }: Request, catalogue: Catalogue): CaseOptions {
  const { minDimension, maxDimension, maxConstraints, beta, extremal, iterations, families, controls } = selection;
  const wanted = requireOneOf("class", selection.accepts ?? "any", ACCEPTS, ["accepts"]);
  return {
    ...{ minDimension, maxDimension, maxConstraints, beta, iterations },
    // The bounds that they press are those of Algorithm 3.1.
    extremal: extremal ?? (solver.promises === "algorithm-3.1" || families !== undefined),
    families: catalogue.families(families),
    accepts: ACCEPTS[Math.min(ACCEPTS.indexOf(wanted), ACCEPTS.indexOf(solver.accepts))],
    // A solver of another kind has no use for the control, but the message must hold one.
    controls: solver.promises === "algorithm-3.1" ? (controls ?? solver.controls) : ["cyclic"],
  };
}

export function makePlan(request: Request, catalogue: Catalogue): Plan {
  return { ...request, catalogue, caseOptions: caseOptionsFor(request, catalogue) };
}

/** Resolves the options and opens the solver, which is closed however `use` ends. */
export async function withPlan<T>(
  options: SelectionOptions & SolverOptions,
  use: (plan: Plan, runner: Runner) => Promise<T>,
): Promise<T> {
  const seed = chooseSeed(options.seed);
  const catalogue = await Catalogue.load(options);
  return withRunner(options, (runner) =>
    use(makePlan({ seed, solver: solverOf(runner), selection: selectionIn(options) }, catalogue), runner),
  );
}

/** The plan's cases: generated ones, or those on a given instance. */
export function casesOf({ caseOptions, solver }: Plan, given?: GivenInstance): Arbitrary<Case> {
  const audience = audienceOf(solver);
  return given === undefined ? generatedCases(caseOptions, audience) : givenCases(given, caseOptions, audience);
}
