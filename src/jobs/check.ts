import { readFileSync } from "node:fs";
import type { SolverOptions } from "../adapters/open-runner.js";
import { digest } from "../formats/counterexample-folder.js";
import { LEFT_OUT } from "../model/accepts.js";
import { PROTOCOL_CONTROLS } from "../model/case.js";
import { InputError } from "../model/input-error.js";
import { LIMITS } from "../model/limits.js";
import { requireInteger } from "../model/validate.js";
import { type AnyClaim, BUILT_IN_CLAIMS } from "../plan/catalogue.js";
import { expectedFailures, vetClaims } from "../plan/claims.js";
import type { InstanceSource } from "../plan/instances.js";
import type { SelectionOptions, Watch } from "../plan/options.js";
import type { Plan } from "../plan/plan.js";
import type { PreparedInstance } from "../plan/prepare-instance.js";
import { allNames, flag, pathArgument, Repeat } from "../plan/repeat.js";
import type { CaseRange } from "../pool/batch.js";
import { casesDone, runOnLanes, shardRange } from "../pool/lanes.js";
import { MOST_HANGS, openLanes, threadsWorth } from "../pool/open-lanes.js";
import { buildSuite, type Job } from "../pool/suite.js";
import type { Counterexample, Report } from "../results/report.js";
import { emptyTotals, type Totals } from "../results/totals.js";
import { shrink } from "../shrink/shrink.js";
import type { Runner } from "../solver/solver.js";
import { conclude, draftReport, type Heading, INTERRUPTED } from "../verdict/conclude.js";
import { keepCounterexample } from "./keep.js";
import { type Rerun, rerunSaved } from "./saved.js";

export interface CheckOptions extends SelectionOptions, SolverOptions, Watch {
  /** 12,000 for the built-in solver, and 200 for another or for given instances. */
  cases?: number;
  /** Run only the case with this index. */
  case?: number;
  /** Ids, or claims of your own. All by default. */
  claims?: readonly (string | AnyClaim)[];
  /** Check on these instances, or instance files, and not on generated ones. */
  instances?: readonly InstanceSource[];
  /** Worker threads for the built-in solver, or processes of an outside one. 1 by default. */
  workers?: number;
  /** In place of `workers`: use up to this many threads, as far as the work is worth them. */
  cores?: number;
  /** Run one part of the cases; `index` counts from 1. */
  shard?: { index: number; count: number };
  /** A folder to save counterexamples in. Those already there are run first. */
  out?: string;
  /** Claims that may fail without failing the run, each with the reason. */
  expectedFailures?: Record<string, string>;
  /** False reports failures as they were found, which saves time with a slow solver. */
  shrink?: boolean;
  /** False leaves out the run that the HTML report charts, which takes time to choose. */
  figure?: boolean;
  onProgress?(done: number, total: number): void;
  /** Called before each failure is shrunk. */
  onShrink?(claim: string, done: number, total: number): void;
}

export const DEFAULT_CASES = { builtIn: 12_000, other: 200 };

function spanOf(options: CheckOptions, cases: number): CaseRange {
  if (options.shard !== undefined && (options.seed === undefined || options.case !== undefined)) {
    throw new InputError(
      options.seed === undefined ? "shards must share a seed: give --seed" : "--case and --shard cannot be combined",
    );
  }
  if (options.case === undefined) return shardRange(cases, options.shard ?? { index: 1, count: 1 });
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

/** One check, which can give its report at any moment. */
class Check {
  private readonly job: Job;
  private readonly suite: ReturnType<typeof buildSuite>;
  private readonly expected: Map<string, string>;
  private readonly span: CaseRange;
  private readonly heading: Heading;
  private readonly repeat: Repeat;
  private readonly reruns: Rerun[] = [];
  private readonly shrunk = new Map<string, Counterexample>();
  private totals: Totals;
  /** Why the cases are not all run; undefined once they are. */
  private unfinished: string | undefined = INTERRUPTED;

  constructor(
    plan: Plan,
    private readonly runner: Runner,
    prepared: readonly PreparedInstance[],
    private readonly options: CheckOptions,
  ) {
    const { seed, solver, selection } = plan;
    const given = prepared.map(({ notes, diagnosis, ...instance }) => instance);
    // A command that repeats one case keeps --converges only because the cases depend on it.
    const converges = options.converges === true && options.case === undefined;
    this.job = { seed, solver, selection, given, converges, claims: options.claims, figure: options.figure };
    this.suite = buildSuite(plan, this.job);
    this.expected = expectedFailures(options.expectedFailures ?? {}, plan.catalogue, this.suite.claims);
    const defaultCases =
      solver.builtIn && given.length === 0 ? DEFAULT_CASES.builtIn : Math.max(DEFAULT_CASES.other, given.length);
    const cases = requireInteger(options.cases ?? defaultCases, 0, LIMITS.cases, ["cases"]);
    this.span = spanOf(options, cases);
    this.repeat = new Repeat(options);
    this.totals = emptyTotals(this.suite.claims.length);
    this.heading = {
      command: "check",
      seed,
      solver,
      notes: [
        ...prepared.flatMap(({ notes }) => notes),
        ...unsupportedNotes(solver),
        ...vetClaims(
          this.suite.claims.filter((claim) => !BUILT_IN_CLAIMS.includes(claim)),
          solver,
        ),
      ],
      plan: {
        cases,
        generated: given.length === 0 && options.case === undefined,
        decisive: this.suite.decisive,
        chosen: this.suite.chosen || undefined,
        fingerprint: fingerprint(this.job),
        diagnosis: prepared.find(({ diagnosis }) => diagnosis)?.diagnosis,
      },
      shard: options.shard,
    };
  }

  async run(): Promise<Report> {
    const { out, signal, shrink: shrinking = true } = this.options;
    this.offer(true);
    await this.runSaved();
    if (!signal?.aborted) await this.runCases();
    if (shrinking) await this.shrinkFailures();
    const report = this.draft();
    for (const claim of report.claims)
      report.notes.push(...keepCounterexample(claim, report.solver.name, { out, repeat: this.repeat }));
    return conclude(report);
  }

  private offer(urgent: boolean): void {
    this.options.onPartial?.(() => conclude(this.draft()), urgent);
  }

  private async runSaved(): Promise<void> {
    const note = (text: string): unknown => this.heading.notes?.push(text);
    for await (const { trace, ...rerun } of rerunSaved(this.options.out, this.suite.claims, this.runner, note)) {
      if (this.options.signal?.aborted) return;
      this.reruns.push(rerun);
      this.offer(rerun.verdict === "violated");
    }
  }

  private async runCases(): Promise<void> {
    const { job, suite, span, options } = this;
    let hanging = false;
    const workers = options.workers ?? threadsWorth(job, span.to - span.from, options.cores ?? 1);
    const { lanes, close } = await openLanes(job, suite, this.runner, { ...options, workers }, () => {
      hanging = true;
    });
    try {
      await runOnLanes(lanes, {
        span,
        claims: suite.claims.length,
        batch: !job.solver.builtIn ? 1 : job.given.length > 0 ? 4 : 200,
        stopped: () => hanging || options.signal?.aborted === true,
        onTotals: (totals, news) => {
          this.totals = totals;
          this.offer(news);
          options.onProgress?.(casesDone(totals), span.to - span.from);
        },
      });
    } finally {
      await close();
    }
    if (casesDone(this.totals) === span.to - span.from) this.unfinished = undefined;
    else if (hanging) this.unfinished = `the solver hung on ${MOST_HANGS} cases in a row`;
  }

  private async shrinkFailures(): Promise<void> {
    const { signal, onShrink } = this.options;
    const failures = this.totals.claims.flatMap(({ first }, i) =>
      first ? [{ first, claim: this.suite.claims[i] }] : [],
    );
    for (const [done, { first, claim }] of failures.entries()) {
      if (signal?.aborted) return;
      this.offer(true);
      onShrink?.(claim.id, done, failures.length);
      this.shrunk.set(claim.id, await shrink(first, { claim, runner: this.runner, signal }));
    }
  }

  /** The failure, with the command that generates its case again. */
  private repeatable(claim: string, found: Counterexample): Counterexample {
    const { instances = [], claims = [] } = this.options;
    if (!allNames(instances) || !allNames(claims)) return found;
    const which = [...flag("seed", this.job.seed), ...flag("case", found.index)];
    return { ...found, command: this.repeat.drawing(["check", ...instances.map(pathArgument), ...which], claim) };
  }

  private draft(): Report {
    const { unfinished, reruns } = this;
    const saved = reruns.map(({ file, claim, verdict }) => ({ file, claim, verdict }));
    const report = draftReport(
      { ...this.heading, partial: unfinished !== undefined || undefined, reason: unfinished, saved },
      this.suite.claims.map((claim) => ({
        ...claim,
        required: this.suite.required.includes(claim.id),
        expectedFailure: this.expected.get(claim.id),
      })),
      this.totals,
    );
    for (const claim of report.claims) {
      const { id, counterexample: first, mostSevere } = claim;
      claim.mostSevere = mostSevere && this.repeatable(id, mostSevere);
      claim.counterexample = first
        ? this.repeatable(id, this.shrunk.get(id) ?? first)
        : reruns.find((entry) => entry.claim === id && entry.counterexample)?.counterexample;
      if (claim.counterexample !== undefined) claim.verdict = "violated";
    }
    return report;
  }
}

/** Runs the saved counterexamples and the plan's cases, and shrinks and saves what fails. */
export function runCheck(
  plan: Plan,
  runner: Runner,
  prepared: readonly PreparedInstance[],
  options: CheckOptions,
): Promise<Report> {
  return new Check(plan, runner, prepared, options).run();
}
