import { illustrate } from "../../properties/figure.js";
import { type Audit, auditTrace, omitsStart, pieceSize, type StoredPoint } from "../engine/audit.js";
import { conclude, draftReport } from "../engine/conclude.js";
import { roundoffOf } from "../engine/examine.js";
import type { PreparedInstance } from "../engine/given.js";
import type { Report } from "../engine/report.js";
import { emptyTotals, type Totals } from "../engine/totals.js";
import type { TraceFileOptions } from "../formats/trace/read-trace.js";
import type { Problem } from "../geometry/problem.js";
import { type Control, PROMISES, type Precision, type Promises } from "../model/case.js";
import { requireControl, requireStepsize } from "../model/check-case.js";
import { InputError, requireOneOf } from "../model/input-error.js";
import { requireNonNegative, requireVector } from "../model/validate.js";
import { distance, toVector } from "../numeric/vector.js";
import { type AnyClaim, BUILT_IN_CLAIMS, type Catalogue } from "../plan/catalogue.js";
import { looksAtTrace, vetClaims } from "../plan/claims.js";
import type { ClaimOptions, Watch } from "../plan/options.js";

export interface AuditOptions extends Omit<TraceFileOptions, "dimension" | "lastOnly">, ClaimOptions, Watch {
  promises: Promises;
  /** Both are needed at the level "algorithm-3.1". */
  control?: Control;
  stepsize?: number;
  /** What the last iterate is held to at the level "feasible". 1e-6 by default. */
  tolerance?: number;
  /** Of the program's arithmetic. By default "double", unless a file's numbers show it to be "single". */
  precision?: Precision;
  claims?: readonly (string | AnyClaim)[];
  onProgress?(done: number, total: number): void;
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
    return (await import("../formats/trace/read-trace.js")).openTrace(trace, {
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
  const solver: Report["solver"] = {
    name,
    promises,
    precision: options.precision ?? "double",
    accepts: "any",
    controls: promises === "algorithm-3.1" ? [settings.control.kind] : [],
    builtIn: false,
  };
  const remarks = new Set([...notes, ...vetClaims(catalogue.select(asked ?? catalogue.loadedClaims), solver)]);
  const decides = (totals: Totals): boolean =>
    totals.claims.some(
      ({ held, violated }, i) =>
        violated > 0 ||
        (held > 0 && !claims[i].ignoresRun && (asked !== undefined || !OF_THE_SETTING.includes(claims[i].id))),
    );
  const reportOn = (totals: Totals, partial: boolean | undefined): Report => {
    const undecided = decides(totals) ? undefined : (diagnosis ?? "no claim about the trace was decided");
    const reason = partial ? "the run was interrupted" : undecided;
    const said = diagnosis === undefined || reason === diagnosis ? [...remarks] : [...remarks, diagnosis];
    return conclude(
      draftReport(
        { command: "audit", seed: 0, solver, notes: said, reason, partial: partial || undefined },
        claims,
        totals,
      ),
    );
  };
  onPartial?.(() => reportOn(emptyTotals(claims.length), true));

  const iterates = await openIterates(trace, options, problem.n);
  remarks.add(`Read ${name}: ${iterates.description}.`);
  solver.precision = options.precision ?? iterates.precision ?? "double";
  const provenance = { promises, unit: roundoffOf({ info: solver, builtIn: false }) };
  const { count } = iterates;
  const task: Audit = { ...given, ...settings, problem, count, tolerance, claims, provenance, illustrate, signal };

  let rounded = false;
  async function* batches(exact: boolean): AsyncGenerator<StoredPoint[]> {
    let first = true;
    for await (const stored of iterates.batches(pieceSize(task))) {
      rounded ||= stored.some(({ error }) => error > 0);
      const batch = exact ? stored.map(({ x }) => ({ x, error: 0 })) : stored;
      const prefixed = first && omitsStart(task, batch[0]);
      if (prefixed) remarks.add("Its first iterate is the step from the instance's start, so it is taken as x_2.");
      else if (first && promises !== "feasible" && distance(problem.start, batch[0].x) > batch[0].error)
        remarks.add("Its first iterate is taken as x_1.");
      yield prefixed ? [{ x: toVector(problem.start), error: 0 }, ...batch] : batch;
      first = false;
    }
  }
  const onJudged: Audit["onJudged"] = (done, found, violated) => {
    onProgress?.(done, count);
    if (iterates.doubt === undefined) onPartial?.(() => reportOn(found(), true), violated);
  };
  let totals = await auditTrace({ ...task, onJudged }, batches(false));
  if (iterates.doubt !== undefined && totals.claims.some(({ violated }) => violated > 0))
    throw new InputError(iterates.doubt);
  if (!decides(totals) && rounded && !signal?.aborted) {
    // Short numbers may be exact ones. A pass with no allowance for lost digits is a pass with any.
    const exact = await auditTrace(task, batches(true));
    if (exact.claims.every(({ violated }) => violated === 0)) totals = exact;
    else remarks.add("Its digits are too few to decide. Were they exact it would fail: if they are, give --digits 17.");
  }
  if (!signal?.aborted) onProgress?.(count, count);
  return reportOn(totals, signal?.aborted);
}
