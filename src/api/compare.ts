import { SilentSolver } from "../adapters/protocol.js";
import { emptyReport } from "../engine/conclude.js";
import type { Report } from "../engine/report.js";
import type { Comparison } from "../engine/standings.js";
import { withField } from "../jobs/compare/field.js";
import { type CompareOptions, planFor, requireSound } from "../jobs/compare/options.js";
import { runRace } from "../jobs/compare/race.js";
import { runSame } from "../jobs/compare/same.js";
import { InputError } from "../model/input-error.js";
import { Catalogue } from "../plan/catalogue.js";
import { prepare } from "../plan/instances.js";
import { chooseSeed } from "../plan/plan.js";

/** Runs several solvers on the same cases. It says how each fared, or with `same` whether they take the same steps. */
export async function compare(options: CompareOptions & { same: true }): Promise<Report>;
export async function compare(options: CompareOptions & { same?: false }): Promise<Comparison>;
export async function compare(options: CompareOptions): Promise<Report | Comparison>;
export async function compare(options: CompareOptions): Promise<Report | Comparison> {
  requireSound(options);
  const seed = chooseSeed(options.seed);
  const catalogue = await Catalogue.load({ load: options.load });
  const prepared = (await Promise.all((options.instances ?? []).map(prepare))).flat();
  try {
    return await withField<Report | Comparison>(options.solvers, options, (field) => {
      const plan = planFor(field, seed, catalogue, options);
      return (options.same ? runSame : runRace)(plan, field, prepared, options);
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
