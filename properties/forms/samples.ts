import type { Run } from "../../src/claim/run.js";
import type { Inequality, Tally } from "../../src/claim/tally.js";
import type { Trace } from "../../src/model/case.js";
import type { Side } from "../../src/model/instance.js";
import { CASE_LEVEL, meanLowerBound } from "../../src/numeric/confidence.js";
import { openness } from "./basic-inequality.js";
import { envelopeOf } from "./rates.js";
import { stochastic } from "./regimes.js";

/**
 * The replicas that count as independent. A solver that ignores the seed repeats one run, and copies are no evidence,
 * so if every replica made the same draws where it had a choice, only the first counts.
 */
export function independentRuns(run: Run): readonly Trace[] {
  const { replicas, trace, problem } = run;
  const sameDraws = (other: Trace): boolean =>
    other.steps.length === trace.steps.length &&
    other.steps.every(({ I, J }, k) => I?.[0] === trace.steps[k].I?.[0] && J?.[0] === trace.steps[k].J?.[0]);
  return problem.W > 1 && replicas.every(sameDraws) ? [trace] : replicas;
}

const violationTables = new WeakMap<Run, Record<Side, Float64Array>[]>();

/** F⁺ and G⁺ along each independent run. After a run has stopped they count as 0, which cannot accuse it. */
export function sampledViolations(run: Run): Record<Side, Float64Array>[] {
  const { f, g, A, m } = run.problem;
  let table = violationTables.get(run);
  if (table === undefined) {
    const image = new Float64Array(m);
    table = independentRuns(run).map(({ points }) => {
      const length = Math.max(points.length, run.case.iterations + 1);
      const row = { f: new Float64Array(length), g: new Float64Array(length) };
      points.forEach((x, i) => {
        row.f[i] = f.violation(x);
        row.g[i] = g.count > 0 ? g.violation(A.apply(x, image)) : 0;
      });
      return row;
    });
    violationTables.set(run, table);
  }
  return table;
}

/** The share of a constant that the confidence bound on its mean keeps, with this many runs. */
export function boundEfficiency(runs: number, level: number): number {
  return meanLowerBound(new Float64Array(runs).fill(1), level);
}

/** Every replica is as near the solution as the start is, so the first step's rounding bounds that of all. */
export function sampledSlack(run: Run, steps: number): number {
  return run.steps === 0 ? Infinity : steps * run.slack(1, 2, run.distance(1).upper);
}

/** E d_k² against its envelope, at two iterates. Each costs a bracket for every replica. */
export function checkExpectedRate(run: Run, tally: Tally): void {
  const runs = independentRuns(run);
  if (runs.length === 1) return;
  const envelope = envelopeOf(stochastic, run);
  const inequality: Inequality = { text: "a lower confidence bound on E d_k² ≤ its envelope", statistical: true };
  const checkpoints = new Set([Math.ceil(run.case.iterations / 4) + 1, run.case.iterations + 1]);
  const level = CASE_LEVEL / checkpoints.size;
  const start = run.distance(1);
  for (const step of checkpoints) {
    const right = start.upper ** 2 * Math.exp(envelope.logShare(step));
    const slack = sampledSlack(run, step);
    const couldFail = boundEfficiency(runs.length, level) * (start.upper ** 2 - openness(start)) > right + slack;
    const squares = runs.map(({ points }) =>
      step > points.length ? 0 : run.solutions.bracket(points[step - 1]).lower ** 2,
    );
    tally.compare(inequality, { left: meanLowerBound(squares, level), right, slack, couldFail, step });
  }
}
