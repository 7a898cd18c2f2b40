import { type Constraint, defineSolver, type Task } from "fejer";
import { apply, dot, plus, repeat, transpose } from "./linear-algebra.js";

/** Every constraint as ⟨a, x⟩ ≤ b. `accepts: "linear"` promises that they are all half-spaces. */
export function rowsOf({ A, f, g }: Task["instance"]): { a: number[]; b: number }[] {
  const halfspace = (constraint: Constraint) => (constraint as { set: { normal: number[]; offset: number } }).set;
  return [
    ...f.map(halfspace).map(({ normal, offset }) => ({ a: normal, b: offset })),
    ...g.map(halfspace).map(({ normal, offset }) => ({ a: apply(transpose(A), normal), b: offset })),
  ];
}

/** Kaczmarz's method for inequalities: project onto each half-space in turn. One iterate is one sweep. */
export default defineSolver({
  name: "Kaczmarz",
  promises: "fejer",
  converges: true,
  accepts: "linear",
  solve(task, harness) {
    // A zero row reads 0 ≤ b, which a consistent problem satisfies already.
    const rows = rowsOf(task.instance).filter(({ a }) => dot(a, a) > 0);
    return repeat(task, harness, (x) => {
      const swept = rows.reduce((point, { a, b }) => plus(point, -Math.max(0, dot(a, point) - b) / dot(a, a), a), x);
      return harness.project("X", swept);
    });
  },
});
