import { defineClaim, hypotheses, preciseV } from "fejer";

/** False. The distance to S never grows, but a step that mends one constraint can break another by more. */
export default defineClaim({
  id: "falling-violation",
  statement: "V(x_{k+1}) ≤ V(x_k): the violation never grows.",
  hypotheses: [...hypotheses.standing, hypotheses.startInX],
  check(run, tally) {
    for (let step = 1; step <= run.steps; step++) {
      const [left, right] = [run.V(step + 1), run.V(step)];
      const slack = run.problem.theta * run.slack(step, step + 1, run.problem.reach);
      tally.compare(
        { text: "V(x_{k+1}) ≤ V(x_k)", precisely: () => [preciseV(run, step + 1), preciseV(run, step)] },
        { left, right, slack, step, couldFail: right > slack },
      );
    }
  },
});
