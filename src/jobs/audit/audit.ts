import { illustrate } from "../../../properties/figure.js";
import { withPromises } from "../../adapters/open-runner.js";
import type { TraceFileOptions } from "../../formats/trace/read-trace.js";
import type { Problem } from "../../geometry/problem.js";
import { provenanceOf } from "../../judge/examine.js";
import { type Control, PROMISES, type Precision, type Promises } from "../../model/case.js";
import { requireControl, requireStepsize } from "../../model/check-case.js";
import { InputError, requireOneOf } from "../../model/input-error.js";
import { requireNonNegative, requireVector } from "../../model/validate.js";
import { distance, toVector } from "../../numeric/vector.js";
import { type AnyClaim, BUILT_IN_CLAIMS, type Catalogue } from "../../plan/catalogue.js";
import { looksAtTrace, requiredClaims, vetClaims } from "../../plan/claims.js";
import type { ClaimOptions, Watch } from "../../plan/options.js";
import type { PreparedInstance } from "../../plan/prepare-instance.js";
import { isSuspicious } from "../../report/reasons.js";
import type { Report } from "../../results/report.js";
import { emptyTotals, type Totals } from "../../results/totals.js";
import { conclude, draftReport, INTERRUPTED, wantedSolution } from "../../verdict/conclude.js";
import { type Audit, auditTrace, omitsStart, type StoredPoint, type StoredTrace } from "./pieces.js";

export interface AuditOptions extends Omit<TraceFileOptions, "dimension" | "lastOnly">, ClaimOptions, Watch {
  promises: Promises;
  /** Both are needed at the level "algorithm-3.1". */
  control?: Control;
  stepsize?: number;
  /** What the last iterate is held to at the level "feasible". 1e-6 by default. */
  tolerance?: number;
  /** Of the program's arithmetic. By default "double", unless a file's numbers show it to be "single". */
  precision?: Precision;
  /** The program divides by nothing that the condition of the problem makes small, so allow it plain rounding only. */
  plainRounding?: boolean;
  claims?: readonly (string | AnyClaim)[];
  onProgress?(done: number, total: number): void;
  /**
   * The iterates to read at a time. No verdict depends on it.
   * @internal
   */
  pieceSize?: number;
}

interface Iterates {
  description: string;
  count: number;
  precision?: Precision;
  /** Why a violation might be the file's fault. */
  doubt?: string;
  batches(size: number): AsyncIterable<StoredPoint[]>;
}

/** Under the others, a trace does not show which constraints a step took. */
const AUDITABLE = ["most-violated", "cyclic", "parallel", "stochastic"] as const;
/** They can fail an audit, but that they hold says nothing about the iterates. */
const OF_THE_SETTING = ["assumption-1", "solver-choices"];
const STANDARD = BUILT_IN_CLAIMS.filter(
  (claim) =>
    (looksAtTrace(claim) || OF_THE_SETTING.includes(claim.id)) && !claim.sampled && claim.id !== "solver-protocol",
);

async function openIterates(
  trace: string | readonly ArrayLike<number>[],
  options: AuditOptions,
  dimension: number,
): Promise<Iterates> {
  if (typeof trace === "string")
    return (await import("../../formats/trace/read-trace.js")).openTrace(trace, {
      ...options,
      dimension,
      lastOnly: options.promises === "feasible",
    });
  if (trace.length === 0) throw new InputError("the trace has no iterates");
  const points = trace.map((x, k) => ({ x: requireVector(x, dimension, ["trace", k]), error: 0 }));
  return {
    description: `${points.length} iterates`,
    count: points.length,
    async *batches(size) {
      for (let from = 0; from < points.length; from += size) yield points.slice(from, from + size);
    },
  };
}

function method({ promises, control, stepsize }: AuditOptions, problem: Problem): Pick<Audit, "control" | "stepsize"> {
  if (promises !== "algorithm-3.1") return { control: { kind: "cyclic" }, stepsize: 0.5 / problem.theta };
  if (control === undefined || stepsize === undefined) {
    throw new InputError("the level algorithm-3.1 needs the --control and --stepsize that the trace was made with");
  }
  requireOneOf("control for a trace", requireControl(control).kind, AUDITABLE);
  return { control, stepsize: requireStepsize(problem, stepsize) };
}

/** The iterates from x_1 on, with a remark on which of the file's rows that is. Undefined if reading was interrupted. */
async function fromStart(task: Audit, iterates: Iterates, remarks: Set<string>): Promise<StoredTrace | undefined> {
  const { count } = iterates;
  const { start } = task.problem;
  for await (const [first] of iterates.batches(1)) {
    if (!omitsStart(task, first)) {
      if (task.provenance.promises !== "feasible" && distance(start, first.x) > first.error)
        remarks.add("Its first iterate is taken as x_1.");
      return { count, first, batches: (size) => iterates.batches(size) };
    }
    remarks.add("Its first iterate is the step from the instance's start, so it is taken as x_2.");
    const added = { x: toVector(start), error: 0 };
    return {
      count: count + 1,
      first: added,
      async *batches(size) {
        let before = [added];
        for await (const batch of iterates.batches(size)) {
          yield [...before, ...batch];
          before = [];
        }
      },
    };
  }
  return undefined;
}

/** The same trace, with each iterate changed. */
function mapped(trace: StoredTrace, change: (point: StoredPoint) => StoredPoint): StoredTrace {
  return {
    count: trace.count,
    first: change(trace.first),
    async *batches(size) {
      for await (const batch of trace.batches(size)) yield batch.map(change);
    },
  };
}

/** Blames the digits for each claim that they left undecided, and that the same numbers taken as exact would fail. */
function blamingDigits(totals: Totals, exact: Totals): Totals {
  const claims = totals.claims.map((claim, i) => {
    const wouldFail = exact.claims[i].violated > 0 || isSuspicious(exact.claims[i]);
    return wouldFail && claim.inconclusive > 0
      ? { ...claim, inconclusiveBecause: { "few-digits": 1 }, inconclusiveAt: undefined }
      : claim;
  });
  return { ...totals, claims };
}

/** Reads a trace piece by piece, and judges it as a run on the instance. */
export async function runAudit(
  catalogue: Catalogue,
  { notes, diagnosis, ...given }: PreparedInstance,
  problem: Problem,
  trace: string | readonly ArrayLike<number>[],
  options: AuditOptions,
): Promise<Report> {
  const { signal, onProgress, onPartial } = options;
  const promises = requireOneOf("level", options?.promises, PROMISES, ["promises"]);
  requireOneOf("precision", options.precision ?? "double", ["double", "single"] as const);
  const asked = catalogue.asked(options.claims);
  const claims = catalogue.select(asked ?? [...STANDARD, ...catalogue.loadedClaims]);
  const settings = method(options, problem);
  const tolerance = requireNonNegative(options.tolerance ?? 1e-6, ["tolerance"]);
  const name = typeof trace === "string" ? trace : "a trace";
  const said: Report["solver"] = {
    name,
    promises,
    precision: options.precision ?? "double",
    accepts: "any",
    controls: promises === "algorithm-3.1" ? [settings.control.kind] : [],
    builtIn: false,
  };
  const solver = withPromises(said, { plainRounding: options.plainRounding });
  const remarks = new Set([...notes, ...vetClaims(catalogue.select(asked ?? catalogue.loadedClaims), solver)]);
  const required = requiredClaims(catalogue, options.claims);
  const listed = claims.map((claim) => ({ ...claim, required: required.includes(claim.id) }));
  const decisive = claims
    .filter(({ id, ignoresRun }) => !ignoresRun && (asked !== undefined || !OF_THE_SETTING.includes(id)))
    .map(({ id }) => id);
  const reportOn = (totals: Totals, partial: boolean | undefined): Report => {
    const ending = partial && { partial, reason: INTERRUPTED };
    const draft = draftReport({ command: "audit", seed: 0, solver, notes: [...remarks], ...ending }, listed, totals);
    const report = conclude(draft, decisive);
    if (diagnosis === undefined) return report;
    const isTheReason = report.verdict === "inconclusive" && !partial && wantedSolution(report);
    return isTheReason ? { ...report, reason: diagnosis } : { ...report, notes: [...report.notes, diagnosis] };
  };
  onPartial?.(() => reportOn(emptyTotals(claims.length), true));

  const iterates = await openIterates(trace, options, problem.n);
  remarks.add(`Read ${name}: ${iterates.description}.`);
  solver.precision = options.precision ?? iterates.precision ?? "double";
  const provenance = provenanceOf({ info: solver, builtIn: false, recorded: true });
  const { pieceSize } = options;
  const task: Audit = { ...given, ...settings, problem, tolerance, claims, provenance, pieceSize, illustrate, signal };
  const stored = await fromStart(task, iterates, remarks);
  if (stored === undefined) return reportOn(emptyTotals(claims.length), true);

  const { count } = iterates;
  const onJudged: Audit["onJudged"] = (done, found, violated) => {
    onProgress?.(Math.min(done, count), count);
    if (iterates.doubt === undefined) onPartial?.(() => reportOn(found(), true), violated);
  };
  let rounded = false;
  const watched = mapped(stored, (point) => {
    rounded ||= point.error > 0;
    return point;
  });
  let totals = await auditTrace({ ...task, onJudged }, watched);
  const suspected = totals.claims.some(isSuspicious);
  if (iterates.doubt !== undefined && (suspected || totals.claims.some(({ violated }) => violated > 0)))
    throw new InputError(iterates.doubt);
  if (rounded && !suspected && !signal?.aborted && reportOn(totals, false).verdict === "inconclusive") {
    // Short numbers may be exact ones. A pass with no allowance for lost digits is a pass with any.
    const exact = await auditTrace(
      task,
      mapped(stored, ({ x }) => ({ x, error: 0 })),
    );
    if (exact.claims.every((claim) => claim.violated === 0 && !isSuspicious(claim))) totals = exact;
    else {
      totals = blamingDigits(totals, exact);
      remarks.add("Its digits are too few to decide. Were they exact it would fail: if they are, give --digits 17.");
    }
  }
  if (!signal?.aborted) onProgress?.(count, count);
  return reportOn(totals, signal?.aborted);
}
