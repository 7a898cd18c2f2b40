import { defineSolver } from "fejer";
import { apply, dot, plus, transpose } from "../../examples/solvers/linear-algebra.js";

export const size = (x) => Math.sqrt(dot(x, x));

/** Every constraint as lower ≤ ⟨a, x⟩ ≤ upper, scaled so that what it misses by is the constraint's value. */
function rowsOf({ A, f, g }) {
  const row = (side) => (constraint) => {
    const { kind, normal, offset } = constraint.set;
    const length = size(normal);
    const a = (side === "g" ? apply(transpose(A), normal) : normal).map((entry) => entry / length);
    return { side, a, lower: kind === "hyperplane" ? offset / length : -Infinity, upper: offset / length };
  };
  return [...f.map(row("f")), ...g.map(row("g"))].filter(({ a }) => dot(a, a) > 0);
}

export function excess({ a, lower, upper }, x) {
  const level = dot(a, x);
  return level - Math.min(upper, Math.max(lower, level));
}

export const residual = (rows, x) => Math.max(0, ...rows.map((row) => Math.abs(excess(row, x))));
export const toRow = (row, x) => row.a.map((entry) => (-excess(row, x) * entry) / dot(row.a, row.a));

/** The steps that members of the zoo share. `move` gives the way towards one row, and `t` is the share of it to go. */
export const SWEEPS = {
  kaczmarz: (rows, x, t, move) => rows.reduce((point, row) => plus(point, t, move(row, point)), x),
  cimmino: (rows, x, t, move) => rows.reduce((next, row) => plus(next, t / rows.length, move(row, x)), x),
  landweber(rows, x, t, move) {
    const total = rows.reduce((sum, { a }) => sum + dot(a, a), 0);
    return rows.reduce((next, row) => plus(next, (t * dot(row.a, row.a)) / total, move(row, x)), x);
  },
};

/** A method for rows that promises to converge, with some parts changed. */
export function rowMethod(name, changes = {}, info = {}) {
  const { sweep = "kaczmarz", used = (rows) => rows, judged = (rows) => rows, share = () => 1 } = changes;
  const { move = toRow, after = ({ next }) => next, quits = () => false, silent = false } = changes;
  return defineSolver({
    name,
    promises: silent ? "feasible" : "fejer",
    accepts: "inequalities",
    converges: true,
    ...info,
    solve(task, harness) {
      const all = rowsOf(task.instance);
      const [rows, memory] = [used(all), {}];
      let x = task.start;
      let status = silent ? "gave-up" : "budget";
      for (let k = 1; k <= task.iterations; k++) {
        const previous = x;
        const context = { task, rows, memory, k, previous };
        x = after({ ...context, next: SWEEPS[sweep](rows, x, share(k), (row, at) => move(row, at, context)) });
        if (!silent) harness.iterate(x);
        const solved = residual(judged(all), x) <= task.tolerance;
        if (!solved && !quits({ ...context, x })) continue;
        status = solved ? "feasible" : "gave-up";
        break;
      }
      if (silent) harness.iterate(x);
      return status;
    },
  });
}
