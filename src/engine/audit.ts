import type { Claim } from "../claim/claim.js";
import type { Figure } from "../claim/figure.js";
import { referenceStep } from "../claim/reference-step.js";
import { type Provenance, Run } from "../claim/run.js";
import { Problem } from "../geometry/problem.js";
import type { Case, GivenInstance, Trace } from "../model/case.js";
import { distance, toArray, type Vector } from "../numeric/vector.js";
import { judge } from "./examine.js";
import { Ledger } from "./ledger.js";
import { emptyTotals, type Totals } from "./totals.js";

/** An iterate, and how far saving it may have moved it. */
export interface StoredPoint {
  x: Vector;
  error: number;
}

export interface Audit extends GivenInstance, Pick<Case, "control" | "stepsize" | "tolerance"> {
  claims: readonly Claim[];
  provenance: Provenance;
  illustrate(run: Run): Omit<Figure, "index"> | undefined;
  signal?: AbortSignal;
}

/** Iterates judged at a time. Any stretch of a run is a run, so a trace of any length needs no more in memory. */
export const PIECE = 4096;

function runOn(audit: Audit, problem: Problem, stored: readonly StoredPoint[], stepsBefore: number): Run {
  const { control, stepsize, tolerance, modulusAssumed, provenance } = audit;
  const testCase: Case = {
    instance: problem.instance,
    start: toArray(stored[0].x),
    control,
    stepsize,
    iterations: stored.length - 1,
    tolerance,
    seed: 0,
    ...(modulusAssumed && { modulusAssumed }),
  };
  const trace: Trace = {
    points: stored.map(({ x }) => x),
    steps: [],
    storageErrors: stored.map(({ error }) => error),
    stepsBefore,
    ...(provenance.promises === "feasible" && { status: "feasible" }),
  };
  return new Run(testCase, problem, [trace], provenance);
}

/** Whether a trace leaves x_1 out, as the protocol does: its first row is then the step from the instance's start. */
export function omitsStart(audit: Audit, first: StoredPoint): boolean {
  const problem = new Problem(audit.instance);
  if (audit.provenance.promises !== "algorithm-3.1" || distance(problem.start, first.x) <= first.error) return false;
  const run = runOn(audit, problem, [{ x: problem.start, error: 0 }, first], 0);
  return distance(referenceStep(problem, problem.start, run.choice(1)), first.x) <= run.error(1);
}

/** The problem as seen from the trace's first row. Stated q and κ speak of the instance's own start only. */
function problemFrom({ instance }: Audit, first: StoredPoint): Problem {
  const { truth, ...rest } = instance;
  const own = new Problem(instance);
  return distance(own.start, first.x) <= first.error ? own : new Problem({ ...rest, start: toArray(first.x) });
}

/** Judges saved iterates. The whole trace counts as one case, whose verdict on a claim is that of its worst piece. */
export async function auditTrace(audit: Audit, batches: AsyncIterable<readonly StoredPoint[]>): Promise<Totals> {
  const ledger = new Ledger(audit.claims.length);
  const lastOnly = audit.provenance.promises === "feasible";
  let problem: Problem | undefined;
  let carried: StoredPoint[] = [];
  let stepsBefore = 0;
  const examine = (run: Run): void => ledger.record({ run, outcomes: audit.claims.map((claim) => judge(claim, run)) });
  for await (const batch of batches) {
    if (audit.signal?.aborted) break;
    const stored = [...carried, ...batch];
    problem ??= problemFrom(audit, stored[0]);
    const run = runOn(audit, problem, stored, stepsBefore);
    const figure = stepsBefore === 0 ? audit.illustrate(run) : undefined;
    if (figure !== undefined) ledger.totals.figure = { ...figure, index: 0 };
    if (!lastOnly) examine(run);
    stepsBefore += run.steps;
    carried = stored.slice(-1);
  }
  if (lastOnly && problem !== undefined && !audit.signal?.aborted) examine(runOn(audit, problem, carried, stepsBefore));
  const { claims, figure } = ledger.close();
  const whole = claims.map((claim) => {
    const verdict =
      (["violated", "held", "inconclusive", "skipped"] as const).find((name) => claim[name] > 0) ?? "inconclusive";
    const skippedBecause = verdict === "skipped" ? { [Object.keys(claim.skippedBecause)[0]]: 1 } : {};
    return { ...claim, held: 0, violated: 0, inconclusive: 0, skipped: 0, [verdict]: 1, skippedBecause };
  });
  return { ...emptyTotals(0), cases: 1, claims: whole, figure };
}
