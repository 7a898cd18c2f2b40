import { type Audience, type CaseOptions, generatedCases, givenCases } from "../../generators/cases.js";
import { illustrate } from "../../properties/figure.js";
import { PAPER_CLAIMS, SOLVER_CLAIMS } from "../../properties/index.js";
import protocol from "../../properties/solver/protocol.js";
import type { Claim } from "../claim/claim.js";
import type { Suite } from "../engine/batch.js";
import type { Report } from "../engine/report.js";
import { ACCEPTS } from "../model/accepts.js";
import type { GivenInstance } from "../model/case.js";
import { requireOneOf } from "../model/input-error.js";
import { requireInteger } from "../model/validate.js";
import { Catalogue } from "./catalogue.js";

export interface SelectionOptions extends CaseOptions {
  /** Drawn afresh by default, and given in the report. */
  seed?: number;
  /** Files that export claims or families of your own. These then replace the built-in ones as the default selection. */
  load?: readonly string[];
}

/** All that a check's cases and claims depend on. A worker builds the same suite from a copy of it. */
export interface Job extends SelectionOptions {
  seed: number;
  claims?: readonly (string | Claim)[];
  given: readonly GivenInstance[];
  solver: Report["solver"];
}

export function chooseSeed(seed: number | undefined): number {
  return requireInteger(seed ?? Math.floor(Math.random() * 1e9), -Number.MAX_SAFE_INTEGER, Number.MAX_SAFE_INTEGER, [
    "seed",
  ]);
}

export function audienceOf({ builtIn, promises, precision }: Report["solver"]): Audience | undefined {
  return builtIn ? undefined : { promises, precision };
}

/** The caller's options, narrowed to what the solver takes. */
export function caseOptionsFor(options: CaseOptions, solver: Report["solver"], catalogue: Catalogue): CaseOptions {
  const { minDimension, maxDimension, maxConstraints, beta, extremal, iterations } = options;
  const wanted = requireOneOf("class", options.accepts ?? "any", ACCEPTS, ["accepts"]);
  return {
    ...{ minDimension, maxDimension, maxConstraints, beta, iterations },
    // The bounds that they press are those of Algorithm 3.1.
    extremal: extremal ?? (solver.promises === "algorithm-3.1" || options.families !== undefined),
    families: catalogue.families(options.families),
    accepts: ACCEPTS[Math.min(ACCEPTS.indexOf(wanted), ACCEPTS.indexOf(solver.accepts))],
    // A solver of another kind has no use for the control, but the message must hold one.
    controls: solver.promises === "algorithm-3.1" ? (options.controls ?? solver.controls) : ["cyclic"],
  };
}

/** The claims to run, and those of them that can give a verdict. */
export function selectClaims(
  catalogue: Catalogue,
  asked: Job["claims"],
  builtIn: boolean,
): { claims: Claim[]; decisive: string[] } {
  const everything = builtIn ? PAPER_CLAIMS : [...SOLVER_CLAIMS, ...PAPER_CLAIMS];
  const wanted = catalogue.select(asked ?? (catalogue.loadedClaims.length > 0 ? catalogue.loadedClaims : everything));
  return {
    // A crash is a finding whichever claims were asked for, but not crashing is no verdict unless it was the question.
    claims: builtIn ? wanted : catalogue.select([protocol, ...wanted]),
    decisive: wanted.filter((claim) => claim !== protocol || wanted.length === 1).map(({ id }) => id),
  };
}

export async function buildSuite(job: Job): Promise<Suite & { decisive: string[]; catalogue: Catalogue }> {
  const { seed, solver, given } = job;
  const catalogue = await Catalogue.load(job.load);
  const options = caseOptionsFor(job, solver, catalogue);
  const audience = audienceOf(solver);
  return {
    seed,
    ...selectClaims(catalogue, job.claims, solver.builtIn),
    sources:
      given.length > 0
        ? given.map((instance) => givenCases(instance, options, audience))
        : [generatedCases(options, audience)],
    illustrate,
    catalogue,
  };
}
