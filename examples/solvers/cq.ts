import { defineSolver } from "fejer";
import { apply, dot, plus, repeat, transpose } from "./linear-algebra.js";

/** Byrne's CQ algorithm for several sets: a projected gradient step on half the sum of the squared distances. */
export default defineSolver({
  name: "CQ",
  promises: "fejer",
  converges: true,
  accepts: "sets",
  solve(task, harness) {
    const { A, f, g } = task.instance;
    const At = transpose(A);
    // The gradient's Lipschitz constant is at most M + N‖A‖², and the Frobenius norm is at least ‖A‖.
    const stepsize = 1.9 / (f.length + g.length * A.reduce((sum, row) => sum + dot(row, row), 0) || 1);
    return repeat(task, harness, (x) => {
      const y = apply(A, x);
      let next = x;
      for (const i of f.keys()) next = plus(next, stepsize, plus(harness.project("f", x, i), -1, x));
      for (const j of g.keys()) next = plus(next, stepsize, apply(At, plus(harness.project("g", y, j), -1, y)));
      return harness.project("X", next);
    });
  },
});
