import type { Arbitrary } from "fast-check";
import { type Audience, type CaseOptions, generatedCases, givenCases, plannedCases } from "../../generators/cases.js";
import { type SolverOptions, withRunner } from "../adapters/open-runner.js";
import { ACCEPTS, narrower } from "../model/accepts.js";
import type { Case, GivenInstance } from "../model/case.js";
import { requireOneOf } from "../model/input-error.js";
import { requireInteger } from "../model/validate.js";
import { withDefaultSettings } from "../numeric/sampling.js";
import type { Report } from "../results/report.js";
import type { Runner } from "../solver/solver.js";
import { solverOf } from "../verdict/conclude.js";
import { Catalogue } from "./catalogue.js";
import { type Selection, type SelectionOptions, selectionIn } from "./options.js";
import { type ParameterRanges, parameterRanges, withParameters } from "./parameters.js";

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
  /** The solver's parameters, as `set` leaves them. */
  parameters: ParameterRanges;
}

export function chooseSeed(seed: number | undefined): number {
  return requireInteger(seed ?? Math.floor(Math.random() * 1e9), -Number.MAX_SAFE_INTEGER, Number.MAX_SAFE_INTEGER, [
    "seed",
  ]);
}

function audienceOf(solver: Report["solver"]): Audience | undefined {
  return solver.builtIn ? undefined : solver;
}

function caseOptionsFor({ selection, solver }: Request, catalogue: Catalogue): CaseOptions {
  const { minDimension, maxDimension, maxConstraints, beta, extremal, iterations, families, controls } = selection;
  const wanted = requireOneOf("class", selection.accepts ?? "any", ACCEPTS, ["accepts"]);
  return {
    ...{ minDimension, maxDimension, maxConstraints, beta, iterations },
    // The bounds that they press are those of Algorithm 3.1.
    extremal: extremal ?? (solver.promises === "algorithm-3.1" || families !== undefined),
    families: catalogue.families(families),
    accepts: narrower(wanted, solver.accepts),
    // A solver of another kind has no use for the control, but the message must hold one.
    controls: solver.promises === "algorithm-3.1" ? (controls ?? solver.controls) : ["cyclic"],
  };
}

export function makePlan(request: Request, catalogue: Catalogue): Plan {
  const parameters = parameterRanges(request.solver.parameters, request.selection.set);
  return { ...request, catalogue, caseOptions: caseOptionsFor(request, catalogue), parameters };
}

/** Resolves the options and opens the solver, which is closed however `use` ends. */
export async function withPlan<T>(
  options: SelectionOptions & SolverOptions,
  use: (plan: Plan, runner: Runner) => Promise<T>,
): Promise<T> {
  const seed = chooseSeed(options.seed);
  const catalogue = await Catalogue.load(options);
  return withRunner(options, (runner) => {
    const plan = makePlan({ seed, solver: solverOf(runner), selection: selectionIn(options) }, catalogue);
    // Shrinking and searching move a parameter within the range that the runner gives.
    return use(plan, options.set ? { ...runner, info: { ...runner.info, parameters: plan.parameters } } : runner);
  });
}

/** The plan's generated cases, in no set order. */
export function casesOf({ caseOptions, solver, parameters }: Plan): Arbitrary<Case> {
  return withParameters(
    withDefaultSettings(() => generatedCases(caseOptions, audienceOf(solver))),
    parameters,
  );
}

/** Where a check's cases come from, in turn: the given instances, or else the planned spread of generated ones. */
export function sourcesOf(
  { caseOptions, solver, parameters }: Plan,
  given: readonly GivenInstance[] = [],
): Arbitrary<Case>[] {
  const audience = audienceOf(solver);
  const sources =
    given.length > 0
      ? given.map((instance) => givenCases(instance, caseOptions, audience))
      : withDefaultSettings(() => plannedCases(caseOptions, audience));
  return sources.map((source) => withParameters(source, parameters));
}

/** Claims may choose their own starts and budgets where the user has fixed neither, and the runs are ours to make. */
export function followsUp({ solver, selection }: Plan, given: readonly unknown[]): boolean {
  return solver.builtIn && given.length === 0 && selection.iterations === undefined;
}
