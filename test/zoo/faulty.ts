import { defineSolver } from "fejer";
import kaczmarz, { rowsOf } from "../../examples/solvers/kaczmarz.js";
import { apply, dot, plus, repeat, transpose, violation } from "../../examples/solvers/linear-algebra.js";
import { dykstra, nonZeroRows, ontoRow, squaredNorm } from "./correct.js";
import { contextOf, method, PARTS, step } from "./method.js";
import { rowMethod, size } from "./rows.js";

const plain = method("plain");
const withoutTinyA = (rows) =>
  rows.some(({ side, a }) => side === "g" && size(a) > 1e-7) ? rows : rows.filter(({ side }) => side === "f");

function powerMethod(A, rounds) {
  let v = A[0].map(() => 1);
  for (let round = 0; round < rounds; round++) {
    const next = apply(transpose(A), apply(A, v));
    v = next.map((entry) => entry / (size(next) || 1));
  }
  return dot(apply(A, v), apply(A, v));
}

/** CQ on one set a side at a time. */
function cq(
  name,
  { stepsize = (A) => 1 / (squaredNorm(A) || 1), project = (harness, ...query) => harness.project(...query) },
) {
  return defineSolver({
    name,
    promises: "fejer",
    accepts: "sets",
    solve(task, harness) {
      const { A, f, g } = task.instance;
      const length = stepsize(A);
      return repeat(task, harness, (x, k) => {
        const y = apply(A, x);
        const pull =
          g.length > 0 ? plus(y, -1, project(harness, "g", y, k % g.length, g[k % g.length].set)) : y.map(() => 0);
        const moved = plus(x, -length, apply(transpose(A), pull));
        return harness.project(
          "X",
          f.length > 0 ? project(harness, "f", moved, k % f.length, f[k % f.length].set) : moved,
        );
      });
    },
  });
}

/** Cimmino's method with a stopping rule, promising only that "feasible" is true. */
function stopping(name, stop, { projects = true } = {}) {
  return defineSolver({
    name,
    promises: "feasible",
    accepts: "linear",
    solve(task, harness) {
      const rows = nonZeroRows(task);
      let x = task.start;
      for (let k = 0; k < task.iterations; k++) {
        const previous = x;
        x = rows.reduce((next, row) => plus(next, 1 / rows.length, plus(ontoRow(previous, row), -1, previous)), x);
        if (projects) x = harness.project("X", x);
        harness.iterate(x);
        const residual = violation(task, harness, x);
        if (residual <= task.tolerance || stop({ task, harness, x, previous, residual })) return "feasible";
      }
      return "budget";
    },
  });
}

const rowAction = (name, rows, relaxation) =>
  defineSolver({
    ...kaczmarz,
    name,
    solve: (task, harness) =>
      repeat(task, harness, (x, k) => {
        const row = rows(task)[k % rows(task).length];
        return harness.project("X", row ? plus(x, relaxation, plus(ontoRow(x, row), -1, x)) : x);
      }),
  });

/** The projection onto a simplex by sorting. `rank` says how many entries are at least as large as a sorted one. */
function ontoSimplex(x, total, rank) {
  const sorted = x.toSorted((a, b) => b - a);
  const shifts = sorted.map(
    (entry) => (sorted.filter((other) => other >= entry).reduce((a, b) => a + b) - total) / rank(sorted, entry),
  );
  const shift = shifts.findLast((candidate, i) => sorted[i] > candidate) ?? shifts[0];
  return x.map((entry) => Math.max(0, entry - shift));
}

const wrapping = (name, solve) => defineSolver({ ...plain, name, solve });
const still = (task, harness) => {
  for (let k = 0; k < task.iterations; k++) harness.iterate(task.start);
  return "budget";
};

/** Each with the claim that should be the one to say what is wrong, and the cause that it should name. */
function equationMethod(name, around) {
  const sound = rowMethod(name, {}, { accepts: "equations", converges: false });
  return { ...sound, solve: (task, harness) => around(sound.solve, task, harness) };
}

export const FAULTY = [
  [
    method("A where Aᵀ belongs", {
      pullBack: (A, y) => (A.length === A[0].length ? apply(A, y) : PARTS.pullBack(A, y)),
    }),
    "solver-steps",
    "transpose",
  ],
  [
    method("‖A‖ for ‖A‖² in its own stepsize", {
      stepsize: ({ task }) => 0.9 / Math.max(1, Math.sqrt(squaredNorm(task.instance.A))),
      reports: ["stepsize"],
    }),
    "solver-choices",
  ],
  [
    method("a truncated power method", {
      stepsize: ({ task }) => 0.99 / Math.max(1, powerMethod(task.instance.A, 2)),
      reports: ["stepsize"],
    }),
    "solver-choices",
  ],
  [cq("CQ with a step never scaled", { stepsize: () => 1 }), "lemma-3.1-ii"],
  [cq("CQ with ‖A‖ for ‖A‖²", { stepsize: (A) => 1 / (Math.sqrt(squaredNorm(A)) || 1) }), "lemma-3.1-ii"],
  [method("a step that decays with k", { stepsize: ({ task, k }) => task.stepsize / Math.sqrt(k) }), "solver-steps"],
  [
    method("exponent β for 1/β", { length: (value, { L, beta }) => (Math.max(value, 0) / L) ** beta }),
    "solver-steps",
    "exponent-beta",
  ],
  [method("exponent 1 for 1/β", { length: (value, { L }) => Math.max(value, 0) / L }), "solver-steps", "exponent-1"],
  [
    method("L ignored", { length: (value, { beta }) => Math.max(value, 0) ** (1 / beta) }),
    "solver-steps",
    "no-modulus",
  ],
  [
    method("no positive part", {
      length: (value, { L, beta }) => Math.sign(value) * (Math.abs(value) / L) ** (1 / beta),
    }),
    "solver-steps",
    "no-positive-part",
  ],
  [
    cq("a projection that pushes interior points out", {
      project: (harness, side, at, index, set) => {
        if (set.kind !== "ball") return harness.project(side, at, index);
        const offset = plus(at, -1, set.center);
        return plus(set.center, set.radius / (size(offset) || 1), offset);
      },
    }),
    "lemma-3.1-ii",
  ],
  [method("no projection onto X", { project: (_, x) => x }), "solver-steps", "no-projection"],
  [stopping("no projection onto X, promising less", () => false, { projects: false }), "solver-feasible"],
  [
    method("weights that do not sum to 1", { weights: (_, indices) => indices.map(() => 1) }),
    "solver-steps",
    "weights",
  ],
  [
    method("the same, reported", { weights: (_, indices) => indices.map(() => 1), reports: ["I", "J", "mu", "nu"] }),
    "solver-choices",
  ],
  [
    method("one constraint's value, another's normal", {
      evaluate: ({ harness }, side, at) => {
        const { values, normals } = harness.evaluate(side, at);
        return { values, normals: normals.map((_, i) => normals[(i + 1) % normals.length]) };
      },
    }),
    "solver-steps",
  ],
  [method("x updated in place before the g side", { forG: (_, afterF) => afterF }), "solver-steps"],
  [method("the g side ignored", { pullBack: (A) => A[0].map(() => 0) }), "solver-steps"],
  [
    method(
      "the last constraint never visited",
      { indices: ({ k }, values) => (values.length ? [(k - 1) % Math.max(1, values.length - 1)] : []) },
      { controls: ["cyclic"] },
    ),
    "solver-steps",
  ],
  [
    method(
      "windows longer than s",
      { indices: ({ k }, values) => (values.length ? [(k - 1) % values.length] : []) },
      { controls: ["intermittent"] },
    ),
    "solver-choices",
  ],
  [
    method("the last index never drawn", { draw: ({ random }, count) => Math.floor(random() * (count - 1)) }),
    "solver-uniformity",
  ],
  [
    method("a biased index: round for floor", { draw: ({ random }, count) => Math.round(random() * (count - 1)) }),
    "solver-uniformity",
  ],
  [
    method("cyclic passed off as random", { draw: ({ k, task }, count) => (k + task.seed) % count }),
    "solver-uniformity",
  ],
  [
    method(
      "a zero gradient normalised",
      {
        evaluate: ({ harness, task }, side, at) => {
          const { values, normals } = harness.evaluate(side, at);
          const own = (set, normal) =>
            set.kind === "ball" ? plus(at, -1, set.center).map((entry, _, gap) => entry / size(gap)) : normal;
          return { values, normals: normals.map((normal, i) => own(task.instance[side][i].set, normal)) };
        },
      },
      { accepts: "sets" },
    ),
    "solver-protocol",
  ],
  [rowAction("division by a zero row", (task) => rowsOf(task.instance), 1), "solver-protocol"],
  [rowAction("Kaczmarz relaxed by 2.01", nonZeroRows, 2.01), "lemma-3.1-ii"],
  [{ ...dykstra("fejer"), name: "Dykstra promising fejer" }, "lemma-3.1-ii"],
  [method("one step too few", { steps: (task) => task.iterations - 1 }), "solver-protocol"],
  [method("one step too many", { steps: (task) => task.iterations + 1 }), "solver-protocol"],
  [
    stopping(
      '"feasible" on the g side alone',
      ({ task, harness, x }) =>
        Math.max(0, ...harness.evaluate("g", apply(task.instance.A, x)).values) <= task.tolerance,
    ),
    "solver-feasible",
  ],
  [
    stopping(
      '"feasible" because the residual rose',
      ({ task, harness, previous, residual }) => residual > violation(task, harness, previous),
    ),
    "solver-feasible",
  ],
  [
    stopping(
      '"feasible" because the step was small',
      ({ task, x, previous }) => size(plus(x, -1, previous)) <= task.tolerance,
    ),
    "solver-feasible",
  ],
  [
    stopping("a squared residual against the tolerance", ({ task, residual }) => residual ** 2 <= task.tolerance),
    "solver-feasible",
  ],
  [
    wrapping("the caller's start overwritten", (task, harness) =>
      plain.solve(task, { ...harness, iterate: (x, report) => harness.iterate(Object.assign(task.start, x), report) }),
    ),
    "solver-protocol",
  ],
  [
    wrapping("the caller's instance overwritten", (task, harness) => {
      const status = plain.solve(task, harness);
      task.instance.A.reverse();
      return status;
    }),
    "solver-protocol",
  ],
  [
    wrapping("one array reused for every iterate", (task, harness) => {
      const context = contextOf(task, harness);
      const x = [...task.start];
      const history = [];
      for (; context.k <= task.iterations; context.k++) {
        const { next, report } = step(context, x);
        history.push([Object.assign(x, next), report]);
      }
      for (const entry of history) harness.iterate(...entry);
      return "budget";
    }),
    "solver-steps",
  ],
  [
    defineSolver({ name: "never moves", promises: "algorithm-3.1", controls: ["cyclic"], solve: still }),
    "solver-steps",
    "no-step",
  ],
  [defineSolver({ name: "never moves, promising fejer", promises: "fejer", solve: still }), undefined],
  [
    method("a stepsize off by 0.1%", { stepsize: ({ task }) => 1.001 * task.stepsize }),
    "solver-steps",
    "constant-factor",
  ],
  [
    method("1% off after 25 steps", { stepsize: ({ task, k }) => (k > 25 ? 0.99 : 1) * task.stepsize }),
    "solver-steps",
    "constant-factor",
  ],
  [
    method("drops an entry when n ≥ 7", {
      pullBack: (A, y) => PARTS.pullBack(A, y).map((entry, j) => (j === 6 ? 0 : entry)),
    }),
    "solver-steps",
  ],
  [
    rowMethod(
      "an absolute threshold calls a tiny A zero",
      { used: withoutTinyA, judged: withoutTinyA },
      { converges: false },
    ),
    "solver-feasible",
  ],
  [
    method("tied entries in a sorting projection", {
      project({ task, harness }, x) {
        const { kind, total = 1 } = task.instance.X;
        // Only ties among the entries that stay positive go wrong.
        const rank = (sorted, entry) => (entry > 0 ? sorted.indexOf(entry) : sorted.lastIndexOf(entry)) + 1;
        return kind === "simplex" ? ontoSimplex(x, total, rank) : harness.project("X", x);
      },
    }),
    "solver-steps",
  ],
  [
    equationMethod("b itself returned when b = 0", (solve, task, harness) => {
      const offsets = [...task.instance.f, ...task.instance.g].map(({ set }) => set.offset);
      if (offsets.some(Boolean) || task.iterations === 0) return solve(task, harness);
      harness.iterate(offsets);
      return "feasible";
    }),
    "solver-protocol",
  ],
  [
    rowMethod('"feasible" once any row is met', { judged: (rows) => rows.slice(-1) }, { converges: false }),
    "solver-feasible",
  ],
  [
    equationMethod('"feasible" within 1.05 times the tolerance', (solve, task, harness) =>
      solve({ ...task, tolerance: 1.05 * task.tolerance }, harness),
    ),
    "solver-feasible",
  ],
  [
    rowMethod(
      '"feasible" on negative residuals of equations',
      { judged: (rows) => rows.map((row) => ({ ...row, lower: -Infinity })) },
      { accepts: "equations", converges: false },
    ),
    "solver-feasible",
  ],
].map(([solver, claim, cause]) => ({ solver, claim, cause }));
