import { statSync } from "node:fs";
import protocol from "../../properties/solver/protocol.js";
import type { Claim } from "../claim/claim.js";
import { conclude, draftReport, solverOf } from "../engine/conclude.js";
import type { Report } from "../engine/report.js";
import { emptyTotals } from "../engine/totals.js";
import { counterexampleFiles } from "../formats/counterexample-folder.js";
import { readCounterexample } from "../formats/read-files.js";
import { InputError, messageOf } from "../model/input-error.js";
import { Catalogue } from "./catalogue.js";
import { commandLine, pathArgument } from "./commands.js";
import { type SolverOptions, withRunner } from "./runners.js";
import { type Rerun, rerun } from "./saved.js";

export interface ReplayOptions extends SolverOptions {
  /** Files that export the claims of your own that the counterexamples name. */
  load?: readonly string[];
  /** The same, as objects. */
  claims?: readonly Claim[];
}

/** Runs saved counterexamples again, with the hypotheses dropped that were dropped then. A path may be a folder. */
export async function replay(paths: readonly string[], options: ReplayOptions = {}): Promise<Report> {
  const catalogue = await Catalogue.load(options.load);
  const files = paths.flatMap((path) =>
    statSync(path, { throwIfNoEntry: false })?.isDirectory() ? counterexampleFiles(path) : [path],
  );
  if (files.length === 0) throw new InputError(`there are no saved counterexamples in [${paths.join(", ")}]`);
  const entries = files.map((file) => {
    const saved = readCounterexample(file);
    try {
      return {
        file,
        saved,
        claim: options.claims?.find(({ id }) => id === saved.claim) ?? catalogue.named(saved.claim)[0],
      };
    } catch (error) {
      throw new InputError(`${file}: ${messageOf(error)}`);
    }
  });
  return withRunner(options, async (runner) => {
    const reruns: Rerun[] = [];
    for (const { file, saved, claim } of entries) {
      const result = await rerun(file, saved, [claim, protocol], runner, saved.dropped);
      if (options.signal?.aborted) break;
      reruns.push(result);
    }
    const claims = catalogue.select([
      ...entries.map(({ claim }) => claim),
      ...(reruns.some(({ claim }) => claim === protocol.id) ? [protocol] : []),
    ]);
    const totals = { ...emptyTotals(claims.length), cases: reruns.length };
    for (const { file, claim, verdict, tightness, lacking, counterexample } of reruns) {
      const counts = totals.claims[claims.findIndex(({ id }) => id === claim)];
      counts[verdict === "holds" ? "held" : verdict]++;
      if (lacking !== undefined) counts.skippedBecause[lacking] = (counts.skippedBecause[lacking] ?? 0) + 1;
      else counts.tightness = Math.max(counts.tightness ?? 0, tightness);
      counts.first ??= counterexample && {
        ...counterexample,
        command: commandLine(["replay", pathArgument(file)], options),
      };
    }
    const saved = reruns.map(({ file, claim, verdict }) => ({ file, claim, verdict }));
    const heading = {
      command: "replay" as const,
      seed: entries[0].saved.seed,
      solver: solverOf(runner),
      saved,
      partial: options.signal?.aborted || undefined,
    };
    return conclude(draftReport(heading, claims, totals));
  });
}
