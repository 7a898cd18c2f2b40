import { type Hypothesis, type Running, titled } from "../../src/claim/claim.js";
import { Run } from "../../src/claim/run.js";
import { isSolvedAt } from "../../src/claim/solved.js";
import type { Tally } from "../../src/claim/tally.js";
import type { Trace } from "../../src/model/case.js";
import { FEWEST_STEPS_TO_JUDGE, getsLongRuns } from "../../src/model/long-runs.js";
import { showNumber, showVector } from "../../src/numeric/digits.js";
import { soundInstance } from "../hypotheses.js";
import { DOUBLINGS, longBudget, quitsEarly, type Stall, showsEveryStep, stallOf } from "./stall.js";

const RULE = "the solver must keep approaching S on an easy problem";
const EVIDENCE =
  "this is evidence and not proof: a finite run cannot show that the solver would never get there. If you know that it converges, pass --expect-failure solver-converges=REASON";
/** The most numbers that a long run's trace may have, since the whole trace is held in memory. */
const LARGEST_TRACE = 2 ** 25;

const promised: Hypothesis = {
  id: "promise-to-converge",
  statement: "the solver declares that it converges",
  holds: (run) => run.provenance.converges === true,
};

const infeasibleStart: Hypothesis = {
  id: "infeasible-start",
  statement: "x_1 is not within the tolerance",
  holds: (run) => !isSolvedAt(run, 1),
};

const stepsEnough: Hypothesis = {
  id: "long-budget",
  statement: `the case allows ${FEWEST_STEPS_TO_JUDGE} steps, or the solver gives up sooner`,
  holds: (run) => run.case.iterations >= FEWEST_STEPS_TO_JUDGE || quitsEarly(run),
};

const hypotheses = [promised, ...soundInstance, stepsEnough, infeasibleStart];

function describe(run: Run, { kind, stopped, checkpoints, worst }: Stall): string {
  const [since, last] = [checkpoints[Math.min(1, checkpoints.length - 1)], checkpoints[checkpoints.length - 1]];
  const course =
    kind === "gave-up"
      ? `it gave up after ${run.steps} of ${run.case.iterations} steps, and on half that budget too`
      : stopped
        ? `it came no nearer to S from step ${since.steps} to step ${last.steps}`
        : `its progress dies out: d_S is ${checkpoints.map(({ lower }) => showNumber(lower)).join(", ")} after ${checkpoints[0].steps}, ${since.steps}, … ${last.steps} steps, as when steps have a finite sum`;
  const stuck = `${worst.name} is stuck at ${showNumber(worst.value)}, and the tolerance is ${showNumber(run.case.tolerance)}`;
  return `${stuck}; S is ${showNumber(last.lower)} away from x = ${showVector(last.x)}; ${course}`;
}

function record(run: Run, tally: Tally, stall: Stall | undefined): void {
  const startedInfeasible = run.problem.violation(run.x(1)) > run.case.tolerance;
  if (stall !== undefined) {
    const lines = [describe(run, stall), EVIDENCE];
    tally.object({ text: RULE, evidence: true, explain: () => ({ cause: stall.kind, lines }) });
  }
  // Entering X is not enough: the projection alone would do that for a solver that never moves.
  else if (isSolvedAt(run, run.steps + 1) && startedInfeasible) tally.require(RULE, undefined);
  else if (run.replicas.some(({ misbehaviour }) => misbehaviour !== undefined)) tally.excuse("misbehaved");
  else tally.excuse(startedInfeasible ? "still-progressing" : "feasible-start");
}

/** Whether a run that ended short of the tolerance is worth more runs. Rerunning a solver that gives up is cheap. */
function needsMoreRuns(run: Run): boolean {
  const { status } = run.trace;
  return (
    (status === "budget" || status === "gave-up") &&
    hypotheses.every((hypothesis) => hypothesis.holds(run)) &&
    !isSolvedAt(run, run.steps + 1) &&
    (quitsEarly(run) || getsLongRuns(run.case))
  );
}

/** Runs the case on a budget. A solver that does not show every step is also run on a half, a quarter, … of it. */
function* runOnBudget(run: Run, iterations: number, halvings: number, known: Map<number, Trace>): Running<Run> {
  const { runs, ...once } = run.case;
  const traces: Trace[] = [];
  const soFar = (): Run => new Run({ ...once, iterations }, run.problem, traces, run.provenance);
  do {
    const budget = iterations >> traces.length;
    const trace = known.get(budget) ?? (yield [{ ...once, iterations: budget }, run.problem]);
    known.set(budget, trace);
    traces.push(trace);
  } while (traces.length <= halvings && !showsEveryStep(soFar()) && traces[traces.length - 1].status !== undefined);
  return soFar();
}

/** Checks a short run for signs of a stall. This guides shrinking, but only the long runs give the verdict. */
function checkSuspicion(run: Run, tally: Tally): void {
  record(run, tally, needsMoreRuns(run) ? stallOf(run, "suspect") : undefined);
}

export default titled({
  id: "solver-converges",
  title: "The solver does not stall",
  topic: "solver-conduct",
  about: "limit",
  statement:
    "A solver that promises to converge does not stop short of the tolerance on a well-conditioned problem. Slow progress is no violation.",
  hypotheses,
  needs: "feasible",
  /** Quadruples the budget for as long as the suspicion lasts. A crash or a timeout on the way is no verdict. */
  *moreRuns(first, { hurried }) {
    const long = Math.max(longBudget(first), 4 * first.case.iterations);
    if (!needsMoreRuns(first) || (!hurried && long * first.problem.n > LARGEST_TRACE)) return undefined;
    const known = new Map([[first.case.iterations, first.trace]]);
    let run = yield* runOnBudget(first, first.case.iterations, DOUBLINGS.suspect, known);
    if (hurried) return { run, check: checkSuspicion };
    while (needsMoreRuns(run) && stallOf(run, "suspect")) {
      const iterations = 4 * run.case.iterations;
      if (2 * iterations > long || quitsEarly(run))
        return { run: yield* runOnBudget(first, long, DOUBLINGS.confirm, known) };
      run = yield* runOnBudget(first, iterations, DOUBLINGS.suspect, known);
    }
    return { run };
  },
  check(run, tally) {
    record(
      run,
      tally,
      run.case.iterations >= longBudget(run) && needsMoreRuns(run) ? stallOf(run, "confirm") : undefined,
    );
  },
});
