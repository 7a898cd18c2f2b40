/** The mutants that break no promise, by file, each with the reason. Any other survivor is a gap in the check. */

const STRICT = 'It differs only where the violation equals the tolerance, and "budget" is never wrong.';
const LATER = "It tests for feasibility one step later.";
const IDLE = "The divisor is replaced only when it is 0, and then so is the gradient.";
const SHORTER = "The step is shorter, and stays positive.";

export const KNOWN_CORRECT: Record<string, Record<string, string>> = {
  "python/kaczmarz.py": {
    "if excess ⟦>=⟧ 0 and row.any():": "An excess of 0 gives a step of length 0.",
    "if np.all(G @ x - b ⟦<⟧ task.tolerance):": STRICT,
  },
  "python/cq.py": {
    "if k > ⟦1⟧ and all(np.linalg.norm(gap) <= task.tolerance for gap in from_f + from_g):": LATER,
    "if k > 0 and all(np.linalg.norm(gap) ⟦<⟧ task.tolerance for gap in from_f + from_g):": STRICT,
    "x = project(task.X, x - gradient / (lipschitz or ⟦2⟧))": IDLE,
  },
  "python/algorithm_3_1.py": {
    "if k > ⟦1⟧ and max([0, *f, *g]) <= task.tolerance:": LATER,
    "if k > 0 and max([0, *f, *g]) ⟦<⟧ task.tolerance:": STRICT,
  },
  "solvers/cq.ts": {
    "const stepsize = ⟦0.9⟧ / (f.length + g.length * A.reduce((sum, row) => sum + dot(row, row), 0) || 1);": SHORTER,
    "const stepsize = 1.9 / (f.length + g.length * A.reduce((sum, row) => sum + dot(row, row), ⟦1⟧) || 1);": SHORTER,
    "const stepsize = 1.9 / (f.length + g.length * A.reduce((sum, row) => sum + dot(row, row), 0) || ⟦2⟧);": IDLE,
  },
  "solvers/linear-algebra.ts": {
    "step: (⟦y⟧: number[], k: number) => number[],": "Only a name in a type changes.",
    'if (violation(task, harness, x) ⟦<⟧ task.tolerance) return "feasible";': STRICT,
  },
};
