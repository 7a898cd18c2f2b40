import { SilentSolver } from "../adapters/protocol.js";
import { type CompareOptions, planFor, requireSound } from "../jobs/compare/options.js";
import { runRace } from "../jobs/compare/race.js";
import { runSame } from "../jobs/compare/same.js";
import { withSolverGroup } from "../jobs/compare/solver-group.js";
import { InputError } from "../model/input-error.js";
import { Catalogue } from "../plan/catalogue.js";
import { prepare } from "../plan/instances.js";
import { chooseSeed } from "../plan/plan.js";
import type { Report } from "../results/report.js";
import type { SolverComparison } from "../results/standings.js";
import { emptyReport } from "../verdict/conclude.js";

/** Runs several solvers on the same cases. It says how each fared, or with `same` whether they take the same steps. */
export async function compare(options: CompareOptions & { same: true }): Promise<Report>;
export async function compare(options: CompareOptions & { same?: false }): Promise<SolverComparison>;
export async function compare(options: CompareOptions): Promise<Report | SolverComparison>;
export async function compare(options: CompareOptions): Promise<Report | SolverComparison> {
  requireSound(options);
  const seed = chooseSeed(options.seed);
  const catalogue = await Catalogue.load({ load: options.load });
  const prepared = (await Promise.all((options.instances ?? []).map(prepare))).flat();
  try {
    return await withSolverGroup<Report | SolverComparison>(options.solvers, options, (group) => {
      const plan = planFor(group, seed, catalogue, options);
      return (options.same ? runSame : runRace)(plan, group, prepared, options);
    });
  } catch (error) {
    if (!(error instanceof SilentSolver)) throw error;
    if (!options.same) throw new InputError(error.message);
    return emptyReport({
      command: "check",
      seed,
      reason: error.message,
      partial: options.signal?.aborted || undefined,
    });
  }
}
