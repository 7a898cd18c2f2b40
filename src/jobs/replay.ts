import { statSync } from "node:fs";
import { isDeepStrictEqual } from "node:util";
import protocol from "../../properties/solver-conduct/protocol.js";
import type { SolverOptions } from "../adapters/open-runner.js";
import type { Claim } from "../claim/claim.js";
import { counterexampleFiles } from "../formats/counterexample-folder.js";
import { readCounterexample } from "../formats/read-files.js";
import type { SavedCounterexample } from "../formats/result-schemas.js";
import { TraceWriter } from "../formats/trace-writer.js";
import { requireWritable, writeFileAtomic } from "../formats/write-file.js";
import { InputError, messageOf } from "../model/input-error.js";
import { toArray } from "../numeric/vector.js";
import type { AnyClaim, Catalogue } from "../plan/catalogue.js";
import { vetClaims } from "../plan/claims.js";
import type { Watch } from "../plan/options.js";
import { Repeat } from "../plan/repeat.js";
import { plural } from "../report/counting.js";
import { countOutcome } from "../results/ledger.js";
import type { Report } from "../results/report.js";
import { emptyTotals } from "../results/totals.js";
import type { Runner } from "../solver/solver.js";
import { conclude, draftReport, solverOf } from "../verdict/conclude.js";
import { type Rerun, rerun } from "./saved.js";

export interface ReplayOptions extends SolverOptions, Watch {
  /** Files that export the claims of your own that the counterexamples name. */
  load?: readonly string[];
  /** The same, as objects. */
  claims?: readonly AnyClaim[];
  /** For one counterexample: a file for every iterate of its run, which `audit` reads. */
  trace?: string;
  /** For one counterexample: a file for its picture. */
  svg?: string;
}

/** What to type when a counterexample is skipped for want of something that only the command line can give. */
const ADVICE: ReadonlyMap<string, string> = new Map([
  ["promise-to-converge", "The solver does not promise to converge. To hold it to that, pass --converges."],
  ["compare-same", "A difference between solvers needs both: compare --same --replay FILE."],
]);

export interface Replayed {
  file: string;
  saved: SavedCounterexample;
  claim: Claim;
}

/** Finds the claim of each file in turn. Files with one formula share a claim. */
function claimFinder(catalogue: Catalogue, own: readonly AnyClaim[] = []): (saved: SavedCounterexample) => Claim {
  const known = [...catalogue.select(own), ...catalogue.claims];
  const stored = new Map<string, Claim>();
  return (saved) => {
    const named = known.find(({ id }) => id === saved.claim);
    if (named !== undefined || saved.conjecture === undefined) return named ?? catalogue.claimOf(saved);
    // Each search numbers its own conjectures, so files may give one id to different formulas.
    const taken = [...known, ...stored.values()].map(({ id }) => id);
    let id = saved.claim;
    for (let n = 2; taken.includes(id); n++) id = `${saved.claim.replace(/-\d+$/, "")}-${n}`;
    const key = JSON.stringify(saved.conjecture);
    const claim = stored.get(key) ?? catalogue.claimOf({ ...saved, claim: id });
    stored.set(key, claim);
    return claim;
  };
}

/** The counterexamples at some paths, each with its claim. */
export function readReplayed(
  paths: readonly string[],
  catalogue: Catalogue,
  options: ReplayOptions,
): { entries: Replayed[]; notes: string[] } {
  const notes: string[] = [];
  const files = paths.flatMap((path) =>
    statSync(path, { throwIfNoEntry: false })?.isDirectory()
      ? counterexampleFiles(path, (note) => notes.push(note))
      : [path],
  );
  if (files.length === 0) throw new InputError(`there are no saved counterexamples in [${paths.join(", ")}]`);
  if (files.length > 1 && (options.trace ?? options.svg) !== undefined) {
    throw new InputError(
      `--trace and --svg write one counterexample, but there are ${files.length}. Name one, such as ${files[0]}`,
    );
  }
  for (const path of [options.trace, options.svg]) if (path !== undefined) requireWritable(path);
  const claimOf = claimFinder(catalogue, options.claims);
  const entries = files.map((file) => {
    const saved = readCounterexample(file);
    try {
      return { file, saved, claim: claimOf(saved) };
    } catch (error) {
      throw new InputError(`${file}: ${messageOf(error)}`);
    }
  });
  return { entries, notes };
}

/** Writes the files that were asked for, and returns a note on each. */
async function exportRun(
  { trace: run, counterexample, skipReason }: Rerun,
  { trace, svg }: ReplayOptions,
): Promise<string[]> {
  const notes: string[] = [];
  if (trace !== undefined && run === undefined)
    notes.push(`No trace was written, since the case was not run: ${skipReason}.`);
  if (trace !== undefined && run !== undefined) {
    const writer = new TraceWriter(trace);
    for (const x of run.points) writer.write(toArray(x));
    writer.close();
    notes.push(`Wrote ${plural(run.points.length, "iterate")} to ${trace}`);
  }
  if (svg === undefined) return notes;
  if (counterexample === undefined) return [...notes, "No picture was written, since nothing failed."];
  const picture = (await import("../report/html/svg.js")).renderSvg(counterexample);
  if (picture === undefined)
    return [...notes, "No picture was written: this failure has no sets in the plane to draw, and no sides."];
  writeFileAtomic(svg, picture);
  return [...notes, `Wrote the picture to ${svg}`];
}

export async function runReplay(
  catalogue: Catalogue,
  runner: Runner,
  { entries, notes: passedOver }: ReturnType<typeof readReplayed>,
  options: ReplayOptions,
): Promise<Report> {
  const notes = [...passedOver, ...vetClaims([...new Set(entries.map(({ claim }) => claim))], solverOf(runner))];
  const reruns: Rerun[] = [];
  const reportOn = (said: string[], partial = false): Report =>
    replayReport(catalogue, entries, reruns, new Repeat(options), {
      solver: solverOf(runner),
      notes: said,
      partial: partial || undefined,
    });
  for (const { file, saved, claim } of entries) {
    const result = await rerun(file, saved, [claim, protocol], runner, saved.dropped);
    if (options.signal?.aborted) break;
    // The trials cost several runs, and what they found when the file was saved still holds if the run is the same.
    const { counterexample: found } = result;
    if (found !== undefined && isDeepStrictEqual(found.path, saved.path) && saved.solver === runner.info.name)
      found.unused = saved.unused;
    reruns.push(result);
    options.onPartial?.(() => reportOn(notes, true), found !== undefined);
  }
  const written = reruns.length > 0 ? await exportRun(reruns[0], options) : [];
  const advice = new Set(reruns.flatMap(({ skipReason = "" }) => ADVICE.get(skipReason) ?? []));
  return reportOn([...notes, ...advice, ...written], options.signal?.aborted);
}

function replayReport(
  catalogue: Catalogue,
  entries: readonly Replayed[],
  reruns: readonly Rerun[],
  repeat: Repeat,
  rest: Pick<Report, "solver" | "notes" | "partial">,
): Report {
  const claims = catalogue.select([
    ...entries.map(({ claim }) => claim),
    ...(reruns.some(({ claim }) => claim === protocol.id) ? [protocol] : []),
  ]);
  const totals = { ...emptyTotals(claims.length), cases: reruns.length };
  for (const { file, claim, counterexample, ...outcome } of reruns) {
    const counts = totals.claims[claims.findIndex(({ id }) => id === claim)];
    countOutcome(counts, outcome);
    counts.first ??= counterexample && {
      ...counterexample,
      command: repeat.replay(file),
    };
  }
  const saved = reruns.map(({ file, claim, verdict }) => ({ file, claim, verdict }));
  return conclude(draftReport({ command: "replay", seed: entries[0].saved.seed, saved, ...rest }, claims, totals));
}
