import { readFileSync } from "node:fs";
import { SilentSolver } from "../adapters/protocol.js";
import type { Claim } from "../claim/claim.js";
import type { Span } from "../engine/batch.js";
import { conclude, draftReport, solverOf } from "../engine/conclude.js";
import type { PreparedInstance } from "../engine/given.js";
import { runOnLanes, shardSpan } from "../engine/lanes.js";
import type { Report } from "../engine/report.js";
import { shrink } from "../engine/shrink.js";
import { emptyTotals, type Totals } from "../engine/totals.js";
import { digest } from "../formats/counterexample-folder.js";
import { PROTOCOL_CONTROLS } from "../model/case.js";
import { InputError, showValue } from "../model/input-error.js";
import { LIMITS } from "../model/limits.js";
import { requireInteger } from "../model/validate.js";
import { formatReport } from "../report/text.js";
import type { Runner } from "../solver/solver.js";
import type { Catalogue } from "./catalogue.js";
import { caseCommand, keepCounterexample } from "./commands.js";
import { type InstanceSource, prepare } from "./instances.js";
import { MOST_HANGS, openLanes } from "./pool.js";
import { type SolverOptions, withRunner } from "./runners.js";
import { rerunSaved } from "./saved.js";
import { selectionIn } from "./selection.js";
import { buildSuite, chooseSeed, type Job, type SelectionOptions } from "./suite.js";

export interface CheckOptions extends SelectionOptions, SolverOptions {
  /** 12,000 for the built-in solver, and 200 for another or for given instances. */
  cases?: number;
  /** Run only the case with this index. */
  case?: number;
  /** Ids, or claims of your own. All by default. */
  claims?: readonly (string | Claim)[];
  /** Check on these instances, or instance files, and not on generated ones. */
  instances?: readonly InstanceSource[];
  /** Worker threads for the built-in solver, or processes of an outside one. 1 by default. */
  workers?: number;
  /** Run one part of the cases; `index` counts from 1. */
  shard?: { index: number; count: number };
  /** A folder to save counterexamples in. Those already there are run first. */
  out?: string;
  /** Claims that may fail without failing the run, each with the reason. */
  expectedFailures?: Record<string, string>;
  /** False reports failures as they were found, which saves time with a slow solver. */
  shrink?: boolean;
  onProgress?(done: number, total: number): void;
}

export const DEFAULT_CASES = { builtIn: 12_000, other: 200 };

function spanOf(options: CheckOptions, cases: number): Span {
  if (options.shard !== undefined && (options.seed === undefined || options.case !== undefined)) {
    throw new InputError(
      options.seed === undefined ? "shards must share a seed: give --seed" : "--case and --shard cannot be combined",
    );
  }
  if (options.case === undefined) return shardSpan(cases, options.shard ?? { index: 1, count: 1 });
  return { from: requireInteger(options.case, 0, LIMITS.cases - 1, ["case"]), to: options.case + 1 };
}

function expectedFailures(
  { expectedFailures: reasons = {} }: CheckOptions,
  catalogue: Catalogue,
  claims: readonly Claim[],
): Map<string, string> {
  return new Map(
    Object.entries(reasons).flatMap(([name, reason]) => {
      if (typeof reason !== "string" || reason.trim() === "")
        throw new InputError(`the expected failure of ${name} needs a reason, got ${showValue(reason)}`);
      const named = claims.some(({ id }) => id === name) ? [name] : catalogue.named(name).map(({ id }) => id);
      return named.map((id): [string, string] => [id, reason]);
    }),
  );
}

function unsupportedNotes({ builtIn, promises, controls, accepts }: Report["solver"]): string[] {
  const missing = promises === "algorithm-3.1" ? PROTOCOL_CONTROLS.filter((kind) => !controls.includes(kind)) : [];
  const classes = {
    any: "",
    sets: "profiles, maxima, ratios, slabs and hyperplanes",
    linear: "everything but half-spaces",
  }[accepts];
  return [
    ...(!builtIn && missing.length > 0
      ? [`Skipped controls, which the solver does not support: ${missing.join(", ")}.`]
      : []),
    ...(classes === "" ? [] : [`Skipped classes, since the solver accepts only "${accepts}": ${classes}.`]),
  ];
}

function fingerprint({ claims, families, load = [], ...rest }: Job): string {
  const ids = families?.map((family) => (typeof family === "string" ? family : family.id));
  return digest([rest, ids, load.map((path) => readFileSync(path, "utf8"))]);
}

async function checkWith(
  runner: Runner,
  options: CheckOptions,
  seed: number,
  prepared: PreparedInstance[],
): Promise<Report> {
  const { signal } = options;
  const solver = solverOf(runner);
  const given = prepared.map(({ instance, modulusAssumed }) => ({ instance, modulusAssumed }));
  const job: Job = { seed, solver, given, claims: options.claims, ...selectionIn(options) };
  const suite = await buildSuite(job);
  const expected = expectedFailures(options, suite.catalogue, suite.claims);
  const defaultCases =
    solver.builtIn && given.length === 0 ? DEFAULT_CASES.builtIn : Math.max(DEFAULT_CASES.other, given.length);
  const cases = requireInteger(options.cases ?? defaultCases, 0, LIMITS.cases, ["cases"]);
  const span = spanOf(options, cases);
  const reruns = await rerunSaved(options, suite.claims, runner);

  const hanging = new AbortController();
  const { lanes, close } = await openLanes(job, suite, runner, options, () => hanging.abort());
  let totals: Totals;
  try {
    const stop = AbortSignal.any([hanging.signal, ...(signal ? [signal] : [])]);
    const batch = !solver.builtIn ? 1 : given.length > 0 ? 4 : 100;
    totals = await runOnLanes(lanes, {
      span,
      claims: suite.claims.length,
      batch,
      signal: stop,
      onProgress: options.onProgress,
    });
  } finally {
    await close();
  }

  const partial = totals.cases + totals.lost.length < span.to - span.from || undefined;
  const cutShort = hanging.signal.aborted
    ? `the solver hung on ${MOST_HANGS} cases in a row`
    : "the run was interrupted";
  const report = draftReport(
    {
      command: "check",
      seed,
      solver,
      partial,
      reason: partial && cutShort,
      saved: reruns.map(({ file, claim, verdict }) => ({ file, claim, verdict })),
      notes: [...prepared.flatMap(({ notes }) => notes), ...unsupportedNotes(solver)],
      plan: {
        cases,
        generated: given.length === 0 && options.case === undefined,
        decisive: suite.decisive,
        fingerprint: fingerprint(job),
        diagnosis: prepared.find(({ diagnosis }) => diagnosis)?.diagnosis,
      },
      shard: options.shard,
    },
    suite.claims.map(({ id, statement }) => ({ id, statement, expectedFailure: expected.get(id) })),
    totals,
  );
  for (const [i, claim] of report.claims.entries()) {
    const { counterexample: first, mostSevere } = claim;
    if (mostSevere) claim.mostSevere = { ...mostSevere, command: caseCommand(seed, claim.id, mostSevere, options) };
    const smallest =
      first && options.shrink !== false ? await shrink(first, { claim: suite.claims[i], runner, signal }) : first;
    claim.counterexample = smallest
      ? { ...smallest, command: caseCommand(seed, claim.id, smallest, options) }
      : reruns.find((entry) => entry.claim === claim.id && entry.counterexample)?.counterexample;
    if (claim.counterexample !== undefined) claim.verdict = "violated";
    report.notes.push(...keepCounterexample(claim, solver.name, options));
  }
  return conclude(report);
}

/** Checks claims on generated cases or given instances, and returns the findings. It throws only for bad input. */
export async function check(options: CheckOptions = {}): Promise<Report> {
  const seed = chooseSeed(options.seed);
  const prepared = (await Promise.all((options.instances ?? []).map(prepare))).flat();
  try {
    return await withRunner(options, (runner) => checkWith(runner, options, seed, prepared));
  } catch (error) {
    if (!(error instanceof SilentSolver)) throw error;
    const solver: Report["solver"] = {
      name: "unknown",
      promises: "feasible",
      accepts: "any",
      controls: [],
      precision: "double",
      builtIn: false,
    };
    return conclude(
      draftReport(
        { command: "check", seed, solver, reason: error.message, partial: options.signal?.aborted || undefined },
        [],
        emptyTotals(0),
      ),
    );
  }
}

/** As `check`, but throws unless the verdict is "holds". The error's message is the report, and its `cause` the data. */
export async function assert(options: CheckOptions = {}): Promise<Report> {
  const report = await check(options);
  if (report.verdict === "holds") return report;
  throw new Error(formatReport(report), { cause: report });
}
