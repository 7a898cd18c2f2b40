import { SilentSolver } from "../adapters/protocol.js";
import { type CheckOptions, runCheck } from "../jobs/check.js";
import { prepare } from "../plan/instances.js";
import { chooseSeed, withPlan } from "../plan/plan.js";
import { formatReport } from "../report/text.js";
import type { Report } from "../results/report.js";
import { emptyReport } from "../verdict/conclude.js";

/** Checks claims on generated cases or given instances, and returns the findings. It throws only for bad input. */
export async function check(options: CheckOptions = {}): Promise<Report> {
  const seed = chooseSeed(options.seed);
  const prepared = (await Promise.all((options.instances ?? []).map(prepare))).flat();
  try {
    return await withPlan({ ...options, seed }, (plan, runner) => runCheck(plan, runner, prepared, options));
  } catch (error) {
    if (!(error instanceof SilentSolver)) throw error;
    return emptyReport({
      command: "check",
      seed,
      reason: error.message,
      partial: options.signal?.aborted || undefined,
    });
  }
}

/** As `check`, but throws unless the verdict is "holds". The error's message is the report, and its `cause` the data. */
export async function assert(options: CheckOptions = {}): Promise<Report> {
  const report = await check(options);
  if (report.verdict === "holds") return report;
  throw new Error(formatReport(report), { cause: report });
}
