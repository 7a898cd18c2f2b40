import { readFileSync } from "node:fs";
import type { SolverOptions } from "../adapters/open-runner.js";
import type { Claim } from "../claim/claim.js";
import type { Span } from "../engine/batch.js";
import { conclude, draftReport } from "../engine/conclude.js";
import type { PreparedInstance } from "../engine/given.js";
import { runOnLanes, shardSpan } from "../engine/lanes.js";
import type { Counterexample, Report } from "../engine/report.js";
import { shrink } from "../engine/shrink.js";
import type { Totals } from "../engine/totals.js";
import { digest } from "../formats/counterexample-folder.js";
import { LEFT_OUT } from "../model/accepts.js";
import { PROTOCOL_CONTROLS } from "../model/case.js";
import { InputError } from "../model/input-error.js";
import { LIMITS } from "../model/limits.js";
import { requireInteger } from "../model/validate.js";
import { expectedFailures } from "../plan/claims.js";
import type { InstanceSource } from "../plan/instances.js";
import type { SelectionOptions, Watch } from "../plan/options.js";
import type { Plan } from "../plan/plan.js";
import { allNames, flag, pathArgument, Repeat } from "../plan/repeat.js";
import type { Runner } from "../solver/solver.js";
import { MOST_HANGS, openLanes } from "./pool.js";
import { keepCounterexample, rerunSaved } from "./saved.js";
import { buildSuite, type Job } from "./suite.js";

export interface CheckOptions extends SelectionOptions, SolverOptions, Watch {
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

function unsupportedNotes({ builtIn, promises, controls, accepts }: Report["solver"]): string[] {
  const missing = promises === "algorithm-3.1" ? PROTOCOL_CONTROLS.filter((kind) => !controls.includes(kind)) : [];
  const classes = LEFT_OUT[accepts];
  return [
    ...(!builtIn && missing.length > 0
      ? [`Skipped controls, which the solver does not support: ${missing.join(", ")}.`]
      : []),
    ...(classes === "" ? [] : [`Skipped classes, since the solver accepts only "${accepts}": ${classes}.`]),
  ];
}

function fingerprint({ seed, solver, given, selection: { families, load = [], ...rest } }: Job): string {
  const ids = families?.map((family) => (typeof family === "string" ? family : family.id));
  return digest([{ seed, solver, given, ...rest }, ids, load.map((path) => readFileSync(path, "utf8"))]);
}

/** Runs the saved counterexamples and the plan's cases, and shrinks and saves what fails. */
export async function runCheck(
  plan: Plan,
  runner: Runner,
  prepared: readonly PreparedInstance[],
  options: CheckOptions,
): Promise<Report> {
  const { signal } = options;
  const { seed, solver, selection } = plan;
  const repeat = new Repeat(options);
  const given = prepared.map(({ instance, modulusAssumed }) => ({ instance, modulusAssumed }));
  const job: Job = { seed, solver, selection, given, claims: options.claims };
  const suite = buildSuite(plan, job);
  const expected = expectedFailures(options.expectedFailures ?? {}, plan.catalogue, suite.claims);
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
  const { instances = [], claims = [] } = options;
  const caseCommand = (claim: string, { index }: Counterexample): string | undefined =>
    allNames(instances) && allNames(claims)
      ? repeat.drawing(["check", ...instances.map(pathArgument), ...flag("seed", seed), ...flag("case", index)], claim)
      : undefined;
  for (const [i, claim] of report.claims.entries()) {
    const { counterexample: first, mostSevere } = claim;
    if (mostSevere) claim.mostSevere = { ...mostSevere, command: caseCommand(claim.id, mostSevere) };
    const smallest =
      first && options.shrink !== false ? await shrink(first, { claim: suite.claims[i], runner, signal }) : first;
    claim.counterexample = smallest
      ? { ...smallest, command: caseCommand(claim.id, smallest) }
      : reruns.find((entry) => entry.claim === claim.id && entry.counterexample)?.counterexample;
    if (claim.counterexample !== undefined) claim.verdict = "violated";
    report.notes.push(...keepCounterexample(claim, solver.name, { out: options.out, repeat }));
  }
  return conclude(report);
}
