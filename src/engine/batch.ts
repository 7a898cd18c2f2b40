import type { Arbitrary } from "fast-check";
import type { Claim } from "../claim/claim.js";
import type { Figure } from "../claim/figure.js";
import type { Run } from "../claim/run.js";
import type { Case } from "../model/case.js";
import { messageOf } from "../model/input-error.js";
import type { Runner } from "../solver/solver.js";
import { examine } from "./examine.js";
import { Ledger } from "./ledger.js";
import { runPropertyAt } from "./sampling.js";
import { better, type Totals } from "./totals.js";

/** What a check runs. */
export interface Suite {
  seed: number;
  claims: readonly Claim[];
  /** Case i comes from the arbitrary at i modulo their number. */
  sources: readonly Arbitrary<Case>[];
  illustrate(run: Run): Omit<Figure, "index"> | undefined;
}

/** Indices from `from` up to, but not including, `to`. */
export interface Span {
  from: number;
  to: number;
}

/** The figure is chosen among this many cases, so that drawing it costs a long run nothing. */
const FIGURE_CANDIDATES = 64;

export async function runBatch(
  suite: Suite,
  runner: Runner,
  { from, to }: Span,
  signal?: AbortSignal,
): Promise<Totals> {
  const ledger = new Ledger(suite.claims.length);
  const { totals } = ledger;
  for (let index = from; index < to && !signal?.aborted; index++) {
    const thrown = await runPropertyAt(
      suite.sources[index % suite.sources.length],
      suite.seed,
      index,
      async (testCase) => {
        const examination = await examine(testCase, suite.claims, runner);
        // An interrupted solver was killed by us, and that is no finding.
        if (signal?.aborted) return;
        const figure = index < FIGURE_CANDIDATES && examination.run ? suite.illustrate(examination.run) : undefined;
        totals.figure = better(totals.figure, figure && { ...figure, index }, ({ interest }) => interest);
        ledger.record(examination, index);
      },
    );
    if (thrown !== undefined && !signal?.aborted) totals.lost.push({ index, message: messageOf(thrown.error) });
  }
  return ledger.close();
}
