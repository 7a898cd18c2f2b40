import { defineSolver } from "fejer";
import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import cq from "../../examples/solvers/cq.js";
import kaczmarz, { rowsOf } from "../../examples/solvers/kaczmarz.js";
import { apply, dot, plus, repeat, transpose, violation } from "../../examples/solvers/linear-algebra.js";
import { method, PARTS } from "./method.js";

export function squaredNorm(A) {
  const gram = new Matrix(A).transpose().mmul(new Matrix(A));
  return Math.max(...new EigenvalueDecomposition(gram, { assumeSymmetric: true }).realEigenvalues);
}

export const ontoRow = (x, { a, b }) => plus(x, -Math.max(0, dot(a, x) - b) / dot(a, a), a);
export const nonZeroRows = (task) => rowsOf(task.instance).filter(({ a }) => dot(a, a) > 0);

/** Dykstra's corrections can move a point away from some solutions. */
export function dykstra(promises) {
  return defineSolver({
    name: "Dykstra",
    promises,
    accepts: "linear",
    solve(task, harness) {
      const projections = [...nonZeroRows(task).map((row) => (x) => ontoRow(x, row)), (x) => harness.project("X", x)];
      const corrections = projections.map(() => task.start.map(() => 0));
      return repeat(task, harness, (start) =>
        projections.reduce((x, project, i) => {
          const shifted = plus(x, 1, corrections[i]);
          const projected = project(shifted);
          corrections[i] = plus(shifted, -1, projected);
          return projected;
        }, start),
      );
    },
  });
}

const relaxedCq = defineSolver({
  name: "relaxed CQ",
  promises: "fejer",
  accepts: "sets",
  solve(task, harness) {
    const { A } = task.instance;
    const stepsize = 1 / (squaredNorm(A) || 1);
    // Projections onto the half-space that the most violated constraint gives.
    const pull = (side, at) => {
      const { values, normals } = harness.evaluate(side, at);
      const worst = values.indexOf(Math.max(...values));
      return values[worst] > 0 ? normals[worst].map((entry) => entry * values[worst]) : at.map(() => 0);
    };
    return repeat(task, harness, (x) => {
      const moved = plus(x, -stepsize, apply(transpose(A), pull("g", apply(A, x))));
      return harness.project("X", plus(moved, -1, pull("f", moved)));
    });
  },
});

const cimmino = defineSolver({
  name: "Cimmino",
  promises: "fejer",
  accepts: "linear",
  solve(task, harness) {
    const rows = nonZeroRows(task);
    const reflect = (x) => rows.reduce((next, row) => plus(next, 2 / rows.length, plus(ontoRow(x, row), -1, x)), x);
    return repeat(task, harness, (x) => harness.project("X", reflect(x)));
  },
});

const lastPointOnly = defineSolver({
  name: "sends its last point only",
  promises: "feasible",
  accepts: "linear",
  solve(task, harness) {
    let x = harness.project("X", task.start);
    for (let k = 0; k < task.iterations && violation(task, harness, x) > task.tolerance; k++) {
      x = harness.project("X", nonZeroRows(task).reduce(ontoRow, x));
    }
    harness.iterate(x);
    return violation(task, harness, x) <= task.tolerance ? "feasible" : "gave-up";
  },
});

const oneIndex = (context, values, side) =>
  context.task.control.kind === "most-violated" && values.length > 0
    ? [values.lastIndexOf(Math.max(...values))]
    : PARTS.indices(context, values, side);

const plain = method("plain");

export const CORRECT = [
  plain,
  method("another order of summation", { order: (terms) => terms.toReversed() }),
  method("single precision", { round: (x) => x.map(Math.fround) }, { precision: "single" }),
  method("prints 15 digits", { round: (x) => x.map((entry) => Number(entry.toPrecision(15))) }),
  method("stepsizes and weights of its own", {
    stepsize: ({ task, random }) => (0.2 + 0.75 * random()) / Math.max(1, squaredNorm(task.instance.A)),
    weights: (_, indices) => indices.map((_index, i) => (2 * (i + 1)) / (indices.length * (indices.length + 1))),
    reports: ["stepsize", "mu", "nu"],
  }),
  method("one most-violated index, reported", { indices: oneIndex, reports: ["I", "J"] }),
  method("one most-violated index, not reported", { indices: oneIndex }),
  method("I and J uniform but dependent", {
    draw(context, count, side) {
      if (side === "f" || context.task.instance.f.length === 0) context.shared = context.random();
      return Math.floor(context.shared * count);
    },
  }),
  defineSolver({
    ...plain,
    name: "ignores the seed",
    solve: (task, harness) => plain.solve({ ...task, seed: 5 }, harness),
  }),
  method("never stops early", { isFeasible: () => false }),
  defineSolver({ ...plain, name: "async", solve: async (task, harness) => plain.solve(await task, harness) }),
  cq,
  relaxedCq,
  kaczmarz,
  cimmino,
  dykstra("feasible"),
  lastPointOnly,
];
