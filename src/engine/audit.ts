import type { Claim } from "../claim/claim.js";
import type { Figure } from "../claim/figure.js";
import { referenceStep } from "../claim/reference-step.js";
import { type Provenance, Run } from "../claim/run.js";
import { Problem } from "../geometry/problem.js";
import type { Case, GivenInstance, Trace } from "../model/case.js";
import { SINGLE_EFFORT } from "../numeric/effort.js";
import { distance, toArray, type Vector } from "../numeric/vector.js";
import { judge, type Outcome } from "./examine.js";
import { Ledger } from "./ledger.js";
import { type ClaimTotals, emptyTotals, type Totals } from "./totals.js";

/** An iterate, and how far saving it may have moved it. */
export interface StoredPoint {
  x: Vector;
  error: number;
}

export interface Audit extends GivenInstance, Pick<Case, "control" | "stepsize" | "tolerance"> {
  /** The instance, compiled. */
  problem: Problem;
  claims: readonly Claim[];
  provenance: Provenance;
  /** The iterates in the trace. */
  count: number;
  illustrate(run: Run): Omit<Figure, "index"> | undefined;
  signal?: AbortSignal;
  /** Called after each claim on each piece, with the iterates judged, the findings so far, and whether one is new. */
  onJudged?(done: number, totals: () => Totals, violated: boolean): void;
}

/** The most iterates, and the most numbers, to hold at a time. */
const PIECE = { iterates: 4096, numbers: 2 ** 24 };

/**
 * The iterates to judge at a time. Any stretch of a run is a run, so a trace of any length needs no more in memory.
 * That fails for a claim about the whole run, which gets as large a piece as there is room for.
 */
export function pieceSize({ problem, claims }: Audit): number {
  const room = Math.max(2, Math.floor(PIECE.numbers / Math.max(problem.n, 64)));
  return claims.some(({ wholeRun }) => wholeRun) ? room : Math.min(room, PIECE.iterates);
}

function runOn(audit: Audit, problem: Problem, stored: readonly StoredPoint[], stepsBefore: number): Run {
  const { control, stepsize, tolerance, modulusAssumed, statedTruth, provenance } = audit;
  const testCase: Case = {
    instance: problem.instance,
    start: toArray(stored[0].x),
    control,
    stepsize,
    iterations: stored.length - 1,
    tolerance,
    seed: 0,
    ...(modulusAssumed && { modulusAssumed }),
    ...(statedTruth && problem.instance.truth && { statedTruth }),
  };
  const trace: Trace = {
    points: stored.map(({ x }) => x),
    steps: [],
    storageErrors: stored.map(({ error }) => error),
    stepsBefore,
    ...(provenance.promises === "feasible" && { status: "feasible" }),
  };
  return new Run(testCase, problem, [trace], provenance, stepsBefore === 0 ? SINGLE_EFFORT : SINGLE_EFFORT / 4);
}

/** Whether a trace leaves x_1 out, as the protocol does: its first row is then the step from the instance's start. */
export function omitsStart(audit: Audit, first: StoredPoint): boolean {
  const { problem } = audit;
  if (audit.provenance.promises !== "algorithm-3.1" || distance(problem.start, first.x) <= first.error) return false;
  const run = runOn(audit, problem, [{ x: problem.start, error: 0 }, first], 0);
  return distance(referenceStep(problem, problem.start, run.choice(1)), first.x) <= run.error(1);
}

/** The problem as seen from the trace's first row. Stated q and κ speak of the instance's own start only. */
function problemFrom({ problem: own }: Audit, first: StoredPoint): Problem {
  const { truth, ...rest } = own.instance;
  const start = toArray(first.x);
  return distance(own.start, first.x) <= first.error ? own : new Problem({ ...rest, start }, start, own);
}

/** The whole trace counts as one case, whose verdict on a claim is that of its worst piece. */
function asOneCase(claim: ClaimTotals): ClaimTotals {
  const verdict =
    (["violated", "held", "inconclusive", "skipped"] as const).find((name) => claim[name] > 0) ?? "inconclusive";
  const skippedBecause = verdict === "skipped" ? { [Object.keys(claim.skippedBecause)[0]]: 1 } : {};
  return { ...claim, held: 0, violated: 0, inconclusive: 0, skipped: 0, [verdict]: 1, skippedBecause };
}

/** Judges saved iterates, piece by piece. */
export async function auditTrace(audit: Audit, batches: AsyncIterable<readonly StoredPoint[]>): Promise<Totals> {
  const { claims, signal, count } = audit;
  const ledgers = claims.map(() => new Ledger(1));
  let figure: Totals["figure"];
  const totals = (): Totals => ({
    ...emptyTotals(0),
    cases: 1,
    claims: ledgers.map((ledger) => asOneCase(ledger.close().claims[0])),
    figure,
  });
  const lacking = `it needs the whole trace at once, and there is room for ${pieceSize(audit)} iterates`;
  const tooLong: Outcome = { verdict: "skipped", tightness: 0, closeness: 0, lacking };
  const examine = (run: Run, judged: readonly Claim[]): void => {
    for (const [i, claim] of claims.entries()) {
      if (signal?.aborted || !judged.includes(claim)) continue;
      const outcome = claim.wholeRun && count > pieceSize(audit) ? tooLong : judge(claim, run);
      const violated = outcome.verdict === "violated" && ledgers[i].totals.claims[0].violated === 0;
      ledgers[i].record({ run: outcome.violation && run, outcomes: [outcome] });
      const done = (run.trace.stepsBefore ?? 0) + Math.floor(((run.steps + 1) * (i + 1)) / claims.length);
      audit.onJudged?.(Math.min(count, done), totals, violated);
    }
  };
  // At the level "feasible" only the last iterate is said to be a solution, and only a formula speaks of the others.
  const ofTheEnd = claims.filter(({ formula }) => formula === undefined && audit.provenance.promises === "feasible");
  const ofEachPiece = claims.filter((claim) => !ofTheEnd.includes(claim));
  let problem: Problem | undefined;
  let carried: StoredPoint[] = [];
  let stepsBefore = 0;
  for await (const batch of batches) {
    if (signal?.aborted) break;
    const stored = [...carried, ...batch];
    problem ??= problemFrom(audit, stored[0]);
    const run = runOn(audit, problem, stored, stepsBefore);
    examine(run, ofEachPiece);
    // Drawn last, since the claims have the better use for narrow brackets.
    const drawn = stepsBefore === 0 && !signal?.aborted ? audit.illustrate(run) : undefined;
    if (drawn !== undefined) figure = { ...drawn, index: 0 };
    stepsBefore += run.steps;
    carried = stored.slice(-1);
  }
  if (problem !== undefined) examine(runOn(audit, problem, carried, stepsBefore), ofTheEnd);
  return totals();
}
