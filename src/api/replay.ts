import { withRunner } from "../adapters/open-runner.js";
import { type ReplayOptions, readReplayed, runReplay } from "../jobs/replay.js";
import { Catalogue } from "../plan/catalogue.js";
import type { Report } from "../results/report.js";

/** Runs saved counterexamples again, with the hypotheses dropped that were dropped then. A path may be a folder. */
export async function replay(paths: readonly string[], options: ReplayOptions = {}): Promise<Report> {
  const catalogue = await Catalogue.load(options);
  const found = readReplayed(paths, catalogue, options);
  return withRunner(options, (runner) => runReplay(catalogue, runner, found, options));
}
