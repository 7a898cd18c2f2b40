import { type ExploreOptions, runExplore } from "../jobs/explore.js";
import { withPlan } from "../plan/plan.js";
import type { Report } from "../results/report.js";

/** Searches for the case that presses a claim hardest, and shrinks it if it is a counterexample. */
export function explore(options: ExploreOptions): Promise<Report> {
  return withPlan(options, (plan, runner) => runExplore(plan, runner, options));
}
