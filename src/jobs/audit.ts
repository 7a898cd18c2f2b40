import { illustrate } from "../../properties/figure.js";
import { PAPER_CLAIMS, SOLVER_CLAIMS } from "../../properties/index.js";
import { type Audit, auditTrace, omitsStart, PIECE, type StoredPoint } from "../engine/audit.js";
import { conclude, draftReport } from "../engine/conclude.js";
import { roundoffOf } from "../engine/examine.js";
import type { PreparedInstance } from "../engine/given.js";
import type { Report } from "../engine/report.js";
import type { Totals } from "../engine/totals.js";
import type { TraceFileOptions } from "../formats/trace/read-trace.js";
import { Problem } from "../geometry/problem.js";
import { type Control, PROMISES, type Precision, type Promises } from "../model/case.js";
import { requireControl, requireStepsize } from "../model/check-case.js";
import { InputError, requireOneOf } from "../model/input-error.js";
import { requireNonNegative, requireVector } from "../model/validate.js";
import { distance, toVector } from "../numeric/vector.js";
import type { Catalogue } from "../plan/catalogue.js";
import type { ClaimOptions, Watch } from "../plan/options.js";

export interface AuditOptions extends Omit<TraceFileOptions, "dimension">, ClaimOptions, Watch {
  promises: Promises;
  /** Both are needed at the level "algorithm-3.1". */
  control?: Control;
  stepsize?: number;
  /** What the last iterate is held to at the level "feasible". 1e-6 by default. */
  tolerance?: number;
  /** Of the program's arithmetic. "double" by default. */
  precision?: Precision;
  claims?: readonly string[];
  onProgress?(done: number, total: number): void;
}

interface Iterates {
  description: string;
  count: number;
  batches(size: number): AsyncIterable<StoredPoint[]>;
}

/** Under the others, a trace does not show which constraints a step took. */
const AUDITABLE = ["most-violated", "cyclic", "parallel", "stochastic"] as const;
/** The claims that look at a trace. The rest would pass on any. */
const ABOUT_THE_TRACE = /^(solver-(feasible|steps)|equation-3\.5|lemma-3\.1-.*|lemma-4\.\d|theorem-.*)$/;

async function openIterates(
  trace: string | readonly ArrayLike<number>[],
  options: AuditOptions,
  dimension: number,
): Promise<Iterates> {
  if (typeof trace === "string")
    return (await import("../formats/trace/read-trace.js")).openTrace(trace, { ...options, dimension });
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
  trace: string | readonly ArrayLike<number>[],
  options: AuditOptions,
): Promise<Report> {
  const { signal, onProgress } = options;
  const promises = requireOneOf("level", options?.promises, PROMISES, ["promises"]);
  const precision = requireOneOf("precision", options.precision ?? "double", ["double", "single"] as const);
  const problem = new Problem(given.instance);
  const asked = catalogue.asked(options.claims);
  const standard = [...SOLVER_CLAIMS, ...PAPER_CLAIMS].filter(
    ({ id, sampled }) => (ABOUT_THE_TRACE.test(id) || /^(solver-choices|assumption-1)$/.test(id)) && !sampled,
  );
  const claims = catalogue.select(asked ?? [...standard, ...catalogue.loadedClaims]);
  const settings = method(options, problem);
  const name = typeof trace === "string" ? trace : "a trace";
  const solver = {
    name,
    promises,
    precision,
    accepts: "any" as const,
    controls: promises === "algorithm-3.1" ? [settings.control.kind] : [],
    builtIn: false,
  };
  const tolerance = requireNonNegative(options.tolerance ?? 1e-6, ["tolerance"]);
  const provenance = { promises, unit: roundoffOf({ info: solver, builtIn: false }) };
  const task: Audit = { ...given, ...settings, tolerance, claims, provenance, illustrate, signal };
  const iterates = await openIterates(trace, options, problem.n);
  const remarks = new Set([...notes, `Read ${name}: ${iterates.description}.`]);

  async function* batches(exact: boolean): AsyncGenerator<StoredPoint[]> {
    let done = 0;
    for await (const stored of iterates.batches(PIECE)) {
      const batch = exact ? stored.map(({ x }) => ({ x, error: 0 })) : stored;
      const prefixed = done === 0 && omitsStart(task, batch[0]);
      if (prefixed) remarks.add("Its first iterate is the step from the instance's start, so it is taken as x_2.");
      else if (done === 0 && promises !== "feasible" && distance(problem.start, batch[0].x) > batch[0].error)
        remarks.add("Its first iterate is taken as x_1.");
      yield prefixed ? [{ x: toVector(problem.start), error: 0 }, ...batch] : batch;
      done += batch.length;
      onProgress?.(done, iterates.count);
    }
  }
  const decides = ({ claims: found }: Totals): boolean =>
    found.some(
      ({ held, violated }, i) =>
        violated > 0 || (held > 0 && (asked !== undefined || ABOUT_THE_TRACE.test(claims[i].id))),
    );
  let totals = await auditTrace(task, batches(false));
  if (!decides(totals) && typeof trace === "string" && !signal?.aborted) {
    // Short numbers may be exact ones. A pass with no allowance for lost digits is a pass with any.
    const exact = await auditTrace(task, batches(true));
    if (exact.claims.every(({ violated }) => violated === 0)) totals = exact;
    else remarks.add("Its digits are too few to decide. Were they exact it would fail: if they are, give --digits 17.");
  }
  const reason = decides(totals) ? undefined : (diagnosis ?? "no claim about the trace was decided");
  if (diagnosis !== undefined && reason === undefined) remarks.add(diagnosis);
  return conclude(
    draftReport(
      { command: "audit", seed: 0, solver, notes: [...remarks], reason, partial: signal?.aborted || undefined },
      claims,
      totals,
    ),
  );
}
