import { SAMPLING } from "../../generators/cases.js";
import { illustrate } from "../../properties/figure.js";
import type { SolverOptions } from "../adapters/open-runner.js";
import type { Claim } from "../claim/claim.js";
import { conclude, draftReport } from "../engine/conclude.js";
import type { Report } from "../engine/report.js";
import { hunt } from "../engine/search/explore.js";
import { Searcher } from "../engine/search/searcher.js";
import { findThreshold, PARAMETERS } from "../engine/search/threshold.js";
import { InputError, requireOneOf } from "../model/input-error.js";
import { LIMITS } from "../model/limits.js";
import { requireInteger, requirePositive } from "../model/validate.js";
import type { Catalogue } from "../plan/catalogue.js";
import type { SelectionOptions, Watch } from "../plan/options.js";
import { casesOf, type Plan } from "../plan/plan.js";
import { flag, Repeat } from "../plan/repeat.js";
import type { Runner } from "../solver/solver.js";
import { keepCounterexample } from "./saved.js";

export interface ExploreOptions extends SelectionOptions, SolverOptions, Watch {
  /** May be left out when exactly one claim is loaded. */
  claim?: string | Claim;
  /** Hypotheses to lift. The others stay in force. */
  drop?: readonly string[];
  /** The budget. With neither, it is 20,000 cases or 20 seconds. A budget of cases alone gives a repeatable result. */
  cases?: number;
  seconds?: number;
  /** Find the value of this parameter at which the claim starts to fail. */
  threshold?: "stepsize" | "modulus";
  /** With `threshold`: hold ‖A‖ at this. */
  norm?: number;
  /** A folder to save the counterexample in. */
  out?: string;
  onProgress?(share: number, tightness: number): void;
}

const DEFAULT_BUDGET = { cases: 20_000, seconds: 20 };

function theClaim({ claim }: ExploreOptions, catalogue: Catalogue): Claim {
  const claims = catalogue.select(catalogue.asked(claim === undefined ? undefined : [claim]) ?? catalogue.loadedClaims);
  if (claims.length === 1) return claims[0];
  const among = claims.length === 0 ? "" : `, out of ${claims.map(({ id }) => id).join(", ")}`;
  throw new InputError(`explore takes one claim: name it with --claim${among}`);
}

function hypothesesToDrop({ drop = [], threshold, norm }: ExploreOptions, claim: Claim): string[] {
  if (norm !== undefined && threshold === undefined) throw new InputError("--norm goes with --threshold");
  const parameter = threshold && PARAMETERS[requireOneOf("parameter", threshold, Object.keys(PARAMETERS))];
  const dropped = [...new Set([...drop, ...(parameter?.drops ?? [])])];
  const droppable = claim.hypotheses.filter((hypothesis) => hypothesis.droppable).map(({ id }) => id);
  const unknown = dropped.find((id) => !droppable.includes(id));
  if (unknown === undefined) return dropped;
  throw new InputError(`${claim.id} has no hypothesis "${unknown}" to drop; it has ${droppable.join(", ") || "none"}`);
}

function budgetOf({ cases, seconds }: ExploreOptions): typeof DEFAULT_BUDGET {
  if (cases === undefined && seconds === undefined) return DEFAULT_BUDGET;
  return {
    cases: requireInteger(cases ?? LIMITS.cases, 1, LIMITS.cases, ["cases"]),
    seconds: seconds === undefined ? Infinity : requirePositive(seconds, ["seconds"]),
  };
}

/** Searches the plan's cases for one claim, and shrinks and saves what fails. */
export async function runExplore(plan: Plan, runner: Runner, options: ExploreOptions): Promise<Report> {
  const { signal, onProgress } = options;
  const { seed, solver, catalogue } = plan;
  const repeat = new Repeat(options);
  const claim = theClaim(options, catalogue);
  const dropped = hypothesesToDrop(options, claim);
  const budget = budgetOf(options);
  const norm = options.norm === undefined ? undefined : requirePositive(options.norm, ["norm"]);
  const cases = casesOf(plan);
  const source = claim.sampled
    ? cases.map((testCase) => ({ ...testCase, ...SAMPLING, iterations: options.iterations ?? SAMPLING.iterations }))
    : cases;
  const searcher = new Searcher({ claim, dropped, runner, source, seed, ...budget, signal, onProgress });
  const { threshold, counterexample } = options.threshold
    ? await findThreshold(searcher, options.threshold, norm)
    : { threshold: undefined, counterexample: await hunt(searcher) };

  const { best, progress } = searcher;
  const figure = best && illustrate(best.run);
  const totals = { ...searcher.ledger.close(), figure: figure && { ...figure, index: 0 } };
  const search = { claim: claim.id, dropped, progress, best: best?.run.case, threshold };
  const report = draftReport(
    { command: "explore", seed, solver, search, partial: signal?.aborted || undefined },
    [claim],
    totals,
  );
  const [finding] = report.claims;
  const again = [
    "explore",
    ...flag("drop", ...(options.drop ?? [])),
    ...flag("seed", seed),
    ...flag("cases", searcher.cases),
  ];
  const words = [...again, ...flag("threshold", options.threshold), ...flag("norm", norm)];
  const command = typeof options.claim === "object" ? undefined : repeat.drawing(words, claim.id);
  const smallest = counterexample ?? finding.counterexample;
  finding.counterexample = smallest && { ...smallest, command };
  report.notes.push(...keepCounterexample(finding, solver.name, { out: options.out, repeat }));
  return conclude(report);
}
