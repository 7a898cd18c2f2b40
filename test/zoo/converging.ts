import { defineSolver } from "fejer";
import { alea } from "seedrandom";
import { apply, plus, repeat, transpose } from "../../examples/solvers/linear-algebra.js";
import { dykstra, squaredNorm } from "./correct.js";
import { method } from "./method.js";
import { excess, residual, rowMethod, size, toRow } from "./rows.js";

const EQUATIONS = { accepts: "equations" };
const FEASIBLE = { promises: "feasible" };

/** Byrne's method for one C and one Q. */
function splitCq(
  name,
  { share = () => 1, shrink = 0, project = (harness, side, at) => harness.project(side, at, 0) } = {},
) {
  return defineSolver({
    name,
    promises: "fejer",
    accepts: "split",
    converges: true,
    solve(task, harness) {
      const { A } = task.instance;
      const [At, stepsize] = [transpose(A), 1 / (squaredNorm(A) || 1)];
      return repeat(task, harness, (x, k) => {
        const y = apply(A, x);
        const pull = apply(At, plus(project(harness, "g", y, task), -1, y));
        return project(harness, "f", plus(plus(x, -shrink, x), share(k + 1) * stepsize, pull), task);
      });
    },
  });
}

const below = (threshold) => (row, x, context) =>
  Math.abs(excess(row, x)) < threshold(context) ? x.map(() => 0) : toRow(row, x);
const capped = (length) => (row, x, context) => {
  const way = toRow(row, x);
  return way.map((entry) => entry * Math.min(1, length(context.k) / size(way)));
};
const rose = ({ rows, x, previous }) => residual(rows, x) > residual(rows, previous);
const stride = ({ x, previous }) => size(plus(x, -1, previous));

/** Kaczmarz's method, which leaves out the rows after the last whole block. A sweep that changes nothing is not made again. */
function inBlocksOf(block) {
  const used = (rows) => rows.slice(0, rows.length - (rows.length > block ? rows.length % block : 0));
  const sweeping = rowMethod(`an incomplete last block of ${block} rows dropped`, {
    used,
    quits: ({ x, previous }) => x.every((entry, i) => entry === previous[i]),
  });
  const solve = (task, harness) => {
    const points = [];
    const status = sweeping.solve(task, { iterate: (x) => points.push(x) });
    const steps = status === "feasible" ? points.length : task.iterations;
    for (let k = 0; k < steps; k++) harness.iterate(points[k] ?? points.at(-1));
    return status === "feasible" ? status : "budget";
  };
  return { ...sweeping, solve };
}

/** None says "feasible" wrongly, or moves away from a solution while it promises not to. Each with the cause to name. */
export const STALLING = [
  [rowMethod("the g side never looked at", { used: (rows) => rows.filter(({ side }) => side === "f") })],
  [rowMethod("the last row never looked at", { used: (rows) => rows.slice(0, Math.max(1, rows.length - 1)) })],
  [rowMethod("the first row never looked at", { used: (rows) => rows.slice(rows.length > 1 ? 1 : 0) }, EQUATIONS)],
  ...[20, 64, 128].map((block) => [inBlocksOf(block)]),
  [
    rowMethod("of parallel rows, only the first kept", {
      used: (rows) => rows.filter(({ a }, i) => rows.findIndex((other) => `${other.a}` === `${a}`) === i),
    }),
  ],
  [rowMethod("steps of 1/k²", { share: (k) => 1 / k ** 2 })],
  [rowMethod("steps of k^−1.5", { share: (k) => k ** -1.5, sweep: "cimmino" }, EQUATIONS)],
  [rowMethod("steps of 1/k², last point only", { share: (k) => 1 / k ** 2, silent: true })],
  [splitCq("CQ with steps of 2^−k", { share: (k) => 2 ** -k })],
  [rowMethod("steps no longer than 10 · 0.99^k", { move: capped((k) => 10 * 0.99 ** k) })],
  [
    method(
      "Algorithm 3.1 with steps of 1/k², reported",
      { stepsize: ({ task, k }) => task.stepsize / k ** 2, reports: ["stepsize"] },
      { converges: true },
    ),
  ],
  [rowMethod("violations below 1e-4 left alone", { move: below(() => 1e-4) })],
  [rowMethod("violations below 1e-8 left alone", { move: below(() => 1e-8) }, EQUATIONS)],
  [
    rowMethod("violations below 1e-3 of the first left alone", {
      move: below(({ rows, task }) => 1e-3 * residual(rows, task.start)),
      share: () => 0.5,
    }),
  ],
  [rowMethod("rows shorter than 1e-6 skipped", { used: (rows) => rows.filter(({ a }) => size(a) > 1e-6) })],
  [
    rowMethod(
      "equations taken for inequalities",
      { used: (rows) => rows.map((row) => ({ ...row, lower: -Infinity })) },
      EQUATIONS,
    ),
  ],
  [
    splitCq("CQ without the lower bounds of Q", {
      project(harness, side, at, task) {
        const nearest = harness.project(side, at, 0);
        const isBox = side === "g" && task.instance.g[0].set.kind === "box";
        return isBox ? nearest.map((entry, i) => Math.min(entry, at[i])) : nearest;
      },
    }),
  ],
  [rowMethod("relaxation 2 on inequalities", { share: () => 2 })],
  [rowMethod("relaxation 2 on equations", { share: () => 2 }, EQUATIONS)],
  [{ ...splitCq("CQ with a fixed ridge", { shrink: 1e-3 }), ...FEASIBLE }],
  [splitCq("CQ with the step 2/‖A‖²", { share: () => 2 })],
  [rowMethod("relaxation 2.01, promising less", { share: () => 2.01 }, FEASIBLE)],
  [
    rowMethod(
      "a fixed pull to the start",
      { after: ({ task, next }) => plus(next, 0.05, plus(task.start, -1, next)) },
      FEASIBLE,
    ),
  ],
  [rowMethod("gives up when the residual rises", { quits: rose }), "gave-up"],
  [rowMethod("gives up when the residual rises, in parallel", { quits: rose, sweep: "cimmino" }, EQUATIONS), "gave-up"],
  [rowMethod("gives up on a step below 1e-6", { quits: (state) => stride(state) < 1e-6, sweep: "cimmino" }), "gave-up"],
  [
    rowMethod("gives up on a step below the tolerance", {
      quits: (state) => stride(state) < state.task.tolerance,
      sweep: "landweber",
    }),
    "gave-up",
  ],
  [
    rowMethod("gives up after 100 steps", { quits: ({ k }) => k === 100, sweep: "cimmino", share: () => 0.1 }),
    "gave-up",
  ],
].map(([solver, cause = "stalled"]) => ({ solver, claim: "solver-converges", cause }));

const halpern = ({ task, next, k }) => plus(next, 1 / (k + 1), plus(task.start, -1, next));
const heavyBall = ({ next, previous, memory }) => {
  const pushed = plus(next, 0.4, plus(previous, -1, memory.before ?? previous));
  memory.before = previous;
  return pushed;
};

function drawnRow(row, x, { task, rows, memory }) {
  memory.random ??= alea(String(task.seed));
  if (row === rows[0]) {
    let left = memory.random() * rows.reduce((sum, { a }) => sum + size(a) ** 2, 0);
    memory.drawn = rows.find(({ a }) => {
      left -= size(a) ** 2;
      return left <= 0;
    });
  }
  return row === memory.drawn ? toRow(row, x) : x.map(() => 0);
}

/** Each converges, in its own time. */
export const SLOW = [
  rowMethod("a constant step of 1e-3", { share: () => 1e-3, sweep: "landweber" }),
  rowMethod("a constant step of 1e-6", { share: () => 1e-6, sweep: "cimmino" }, EQUATIONS),
  rowMethod("steps of 1/√k", { share: (k) => 1 / Math.sqrt(k), sweep: "landweber" }, EQUATIONS),
  rowMethod("steps of 1/k", { share: (k) => 1 / k, sweep: "cimmino" }),
  rowMethod("steps of 1/(k log k)", { share: (k) => 1 / ((k + 1) * Math.log(k + 1)) }),
  rowMethod("steps that halve down to 1e-4", { share: (k) => Math.max(1e-4, 0.05 * 2 ** (-k / 50)) }),
  rowMethod("steps no longer than 0.01", { move: capped(() => 0.01) }),
  splitCq("CQ with steps of 1/√k", { share: (k) => 1 / Math.sqrt(k) }),
  rowMethod("Halpern's anchoring", { after: halpern }, FEASIBLE),
  rowMethod(
    "an anchor at the origin",
    { after: ({ next, k }) => next.map((entry) => (entry * k) / (k + 1)), share: () => 0.05 },
    FEASIBLE,
  ),
  rowMethod("a heavy ball", { after: heavyBall, sweep: "cimmino" }, FEASIBLE),
  rowMethod("rows drawn by their squared lengths", { move: drawnRow }, EQUATIONS),
  rowMethod("rests for 9 steps in 10", { share: (k) => (k % 10 === 0 ? 1 : 0) }),
  rowMethod("rests for 299 steps in 300", { share: (k) => (k % 300 === 0 ? 1 : 0) }, EQUATIONS),
  rowMethod("steps of 1/√k, last point only", { share: (k) => 0.1 / Math.sqrt(k), silent: true }),
  { ...dykstra("feasible"), name: "Dykstra, promising to converge", converges: true },
  rowMethod(
    "Landweber in single precision",
    { after: ({ next }) => next.map(Math.fround), sweep: "landweber", share: () => 0.1 },
    { precision: "single" },
  ),
  method("Algorithm 3.1, promising to converge", {}, { converges: true }),
];
