import { defineClaim, hypotheses, precise } from "fejer";

/** True. The step is at most λ(r_f + ‖A‖ r_g) ≤ λ √((1 + ‖A‖²) V), and the projection onto X does not lengthen it. */
export default defineClaim({
  id: "short-steps",
  statement: "‖x_{k+1} − x_k‖² ≤ λ_k² (1 + ‖A‖²) V(x_k).",
  hypotheses: [...hypotheses.standing, hypotheses.startInX],
  check(run, tally) {
    for (let step = 1; step <= run.steps; step++) {
      const [from, to] = [run.x(step), run.x(step + 1)];
      const left = Math.hypot(...from.map((entry, i) => entry - to[i]));
      const right = run.choice(step).stepsize * Math.sqrt((1 + run.problem.normA ** 2) * run.V(step));
      const slack = 2 * run.error(step);
      tally.compare(
        { text: "‖x_{k+1} − x_k‖ ≤ λ_k √((1 + ‖A‖²) V(x_k))", precisely: () => [precise(left), precise(right)] },
        { left, right, slack, step, couldFail: right > slack },
      );
    }
  },
});
