import { statSync } from "node:fs";
import protocol from "../../properties/solver/protocol.js";
import type { SolverOptions } from "../adapters/open-runner.js";
import type { Claim } from "../claim/claim.js";
import { conclude, draftReport, solverOf } from "../engine/conclude.js";
import type { Report } from "../engine/report.js";
import { emptyTotals } from "../engine/totals.js";
import { counterexampleFiles } from "../formats/counterexample-folder.js";
import { readCounterexample } from "../formats/read-files.js";
import type { SavedCounterexample } from "../formats/result-schemas.js";
import { InputError, messageOf } from "../model/input-error.js";
import type { Catalogue } from "../plan/catalogue.js";
import type { Watch } from "../plan/options.js";
import { Repeat } from "../plan/repeat.js";
import type { Runner } from "../solver/solver.js";
import { type Rerun, rerun } from "./saved.js";

export interface ReplayOptions extends SolverOptions, Watch {
  /** Files that export the claims of your own that the counterexamples name. */
  load?: readonly string[];
  /** The same, as objects. */
  claims?: readonly Claim[];
}

export interface Replayed {
  file: string;
  saved: SavedCounterexample;
  claim: Claim;
}

/** The counterexamples at some paths, each with its claim. */
export function readReplayed(paths: readonly string[], catalogue: Catalogue, own: readonly Claim[] = []): Replayed[] {
  const files = paths.flatMap((path) =>
    statSync(path, { throwIfNoEntry: false })?.isDirectory() ? counterexampleFiles(path) : [path],
  );
  if (files.length === 0) throw new InputError(`there are no saved counterexamples in [${paths.join(", ")}]`);
  return files.map((file) => {
    const saved = readCounterexample(file);
    try {
      return {
        file,
        saved,
        claim: own.find(({ id }) => id === saved.claim) ?? catalogue.claimOf(saved),
      };
    } catch (error) {
      throw new InputError(`${file}: ${messageOf(error)}`);
    }
  });
}

export async function runReplay(
  catalogue: Catalogue,
  runner: Runner,
  entries: readonly Replayed[],
  options: ReplayOptions,
): Promise<Report> {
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
      command: new Repeat(options).replay(file),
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
}
