import type { Arbitrary } from "fast-check";
import { SAMPLING } from "../../generators/cases.js";
import { illustrate } from "../../properties/figure.js";
import { SOLVER_CLAIMS } from "../../properties/index.js";
import type { SolverOptions } from "../adapters/open-runner.js";
import type { Claim } from "../claim/claim.js";
import type { Case } from "../model/case.js";
import { InputError, requireOneOf } from "../model/input-error.js";
import { LIMITS } from "../model/limits.js";
import { requireInteger, requirePositive } from "../model/validate.js";
import type { AnyClaim, Catalogue } from "../plan/catalogue.js";
import { vetClaims } from "../plan/claims.js";
import type { SelectionOptions, Watch } from "../plan/options.js";
import { casesOf, type Plan } from "../plan/plan.js";
import { flag, Repeat } from "../plan/repeat.js";
import type { Counterexample, Report } from "../results/report.js";
import { hunt } from "../search/hunt.js";
import { Searcher } from "../search/searcher.js";
import { ThresholdSearch } from "../search/threshold.js";
import { BUILT_IN_PARAMETERS, solverParameter, type ThresholdParameter } from "../search/threshold-parameters.js";
import type { Runner } from "../solver/solver.js";
import { conclude, draftReport } from "../verdict/conclude.js";
import { keepCounterexample } from "./keep.js";

export interface ExploreOptions extends SelectionOptions, SolverOptions, Watch {
  /** May be left out when exactly one claim is loaded, or one conjecture given. */
  claim?: string | AnyClaim;
  /** Hypotheses to lift. The others stay in force. */
  drop?: readonly string[];
  /** The budget. With neither, it is 20,000 cases or 20 seconds (40 for a threshold). A budget of cases alone gives a repeatable result. */
  cases?: number;
  seconds?: number;
  /** Find the value at which the claim starts to fail: of "stepsize", "modulus", or a parameter of the solver. */
  threshold?: string;
  /** With `threshold`: hold ‖A‖ at this. */
  norm?: number;
  /** A folder to save the counterexample in. */
  out?: string;
  onProgress?(share: number, tightness: number): void;
}

const DEFAULT_BUDGET = { cases: 20_000, seconds: 20 };
/** A threshold is sought until it settles, which takes an outside solver longer. */
const THRESHOLD_SECONDS = 40;
/** The steps that a run of another method starts with. Its drawn budget is one to finish in, and the search can lengthen. */
const FIRST_STEPS = 32;

function theClaim({ claim }: ExploreOptions, catalogue: Catalogue): Claim {
  const claims = catalogue.select(catalogue.asked(claim === undefined ? undefined : [claim]) ?? catalogue.loadedClaims);
  if (claims.length === 1) return claims[0];
  const among = claims.length === 0 ? "" : `, out of ${claims.map(({ id }) => id).join(", ")}`;
  throw new InputError(`explore takes one claim: name it with --claim${among}, or give one --conjecture`);
}

function parameterOf({ threshold, norm }: ExploreOptions, { parameters }: Plan): ThresholdParameter | undefined {
  if (norm !== undefined && threshold === undefined) throw new InputError("--norm goes with --threshold");
  if (threshold === undefined) return undefined;
  const candidates = [
    ...Object.entries(parameters).map(([name, range]) => solverParameter(name, range)),
    ...BUILT_IN_PARAMETERS,
  ];
  const names = candidates.map(({ name }) => name);
  const parameter = candidates[names.indexOf(requireOneOf("parameter", threshold, names))];
  if (parameter.range === undefined || parameter.range.min < parameter.range.max) return parameter;
  throw new InputError(
    `--threshold ${threshold} needs a range to search, but ${threshold} is fixed at ${parameter.range.min}`,
  );
}

function hypothesesToDrop(
  { drop = [] }: ExploreOptions,
  claim: Claim,
  parameter: ThresholdParameter | undefined,
): string[] {
  const dropped = [...new Set([...drop, ...(parameter?.drops ?? [])])];
  const droppable = claim.hypotheses.filter((hypothesis) => hypothesis.droppable).map(({ id }) => id);
  const unknown = dropped.find((id) => !droppable.includes(id));
  if (unknown === undefined) return dropped;
  throw new InputError(`${claim.id} has no hypothesis "${unknown}" to drop; it has ${droppable.join(", ") || "none"}`);
}

function budgetOf({ cases, seconds, threshold }: ExploreOptions): typeof DEFAULT_BUDGET {
  if (cases === undefined && seconds === undefined)
    return threshold === undefined ? DEFAULT_BUDGET : { ...DEFAULT_BUDGET, seconds: THRESHOLD_SECONDS };
  return {
    cases: requireInteger(cases ?? LIMITS.cases, 1, LIMITS.cases, ["cases"]),
    seconds: seconds === undefined ? Infinity : requirePositive(seconds, ["seconds"]),
  };
}

function sourceFor(claim: Claim, plan: Plan): Arbitrary<Case> {
  const { iterations } = plan.selection;
  const cases = casesOf(plan);
  if (claim.sampled) {
    // The expectations of the built-in solver are exact where they can be, and need no replicas there.
    const runs = !plan.solver.builtIn && { runs: SAMPLING.runs };
    return cases.map((drawn) => ({ ...drawn, ...runs, iterations: iterations ?? SAMPLING.iterations }));
  }
  if (iterations !== undefined || plan.solver.promises === "algorithm-3.1" || SOLVER_CLAIMS.includes(claim))
    return cases;
  return cases.map((drawn) => ({ ...drawn, iterations: Math.min(drawn.iterations, FIRST_STEPS) }));
}

/** Searches the plan's cases for one claim, and shrinks and saves what fails. */
export async function runExplore(plan: Plan, runner: Runner, options: ExploreOptions): Promise<Report> {
  const { signal, onProgress, onPartial } = options;
  const { seed, solver, catalogue, caseOptions } = plan;
  const repeat = new Repeat(options);
  const claim = theClaim(options, catalogue);
  const objections = vetClaims([claim], solver);
  const parameter = parameterOf(options, plan);
  const dropped = hypothesesToDrop(options, claim, parameter);
  const norm = options.norm === undefined ? undefined : requirePositive(options.norm, ["norm"]);
  const offer = (urgent: boolean): void => onPartial?.(() => conclude(draft(finder?.counterexample, true)), urgent);
  const searcher = new Searcher({
    ...{ claim, dropped, runner, seed, signal, onProgress },
    ...budgetOf(options),
    // Every case would be skipped, and one shows why.
    ...(objections.length > 0 && { cases: 1 }),
    source: sourceFor(claim, plan),
    accepts: caseOptions.accepts ?? "any",
    iterations: caseOptions.iterations,
    onBest: offer,
  });
  const finder = parameter && new ThresholdSearch(searcher, parameter, norm);

  function draft(found: Counterexample | undefined, partial: boolean): Report {
    const { best, progress, stepLimit } = searcher;
    const figure = partial ? undefined : best && illustrate(best.run);
    const totals = { ...searcher.ledger.close(), figure: figure && { ...figure, index: 0 } };
    const covered = best?.outcome.violation ? undefined : searcher.covered && { ...searcher.covered, stepLimit };
    const search = { claim: claim.id, dropped, progress, best: best?.run.case, threshold: finder?.threshold, covered };
    const report = draftReport(
      { command: "explore", seed, solver, search, partial: partial || undefined },
      [claim],
      totals,
    );
    if (best === undefined && stepLimit !== undefined)
      report.notes.push(
        `No run was long enough to decide it. The longest had ${stepLimit} steps; --iterations starts from longer ones.`,
      );
    const words = [
      "explore",
      ...flag("drop", ...(options.drop ?? [])),
      ...flag("seed", seed),
      ...flag("cases", search.threshold?.settled ? searcher.search.cases : searcher.cases),
      ...flag("threshold", options.threshold),
      ...flag("norm", norm),
    ];
    const command = typeof options.claim === "object" ? undefined : repeat.drawing(words, claim.id);
    const smallest = found ?? report.claims[0].counterexample;
    report.claims[0].counterexample = smallest && { ...smallest, command };
    return report;
  }

  offer(false);
  const found = await (finder ? finder.run() : hunt(searcher));
  const report = draft(found, signal?.aborted === true);
  report.notes.push(...objections, ...keepCounterexample(report.claims[0], solver.name, { out: options.out, repeat }));
  return conclude(report);
}
