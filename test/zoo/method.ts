import { defineSolver } from "fejer";
import { alea } from "seedrandom";
import { apply, plus, transpose, violation } from "../../examples/solvers/linear-algebra.js";

const all = (count) => Array.from({ length: count }, (_, i) => i);

/** The parts of Algorithm 3.1, as a user would write them. A member of the zoo replaces one or two. */
export const PARTS = {
  stepsize: ({ task }) => task.stepsize,
  length: (value, { L, beta }) => (Math.max(value, 0) / L) ** (1 / beta),
  evaluate: ({ harness }, side, at) => harness.evaluate(side, at),
  draw: ({ random }, count) => Math.floor(random() * count),
  indices(context, values, side) {
    const { control } = context.task;
    const count = values.length;
    if (count === 0 || control.kind === "parallel") return all(count);
    if (control.kind === "cyclic") return [(context.k - 1) % count];
    if (control.kind === "stochastic") return [context.parts.draw(context, count, side)];
    if (control.kind === "intermittent") {
      const blocks = Math.min(control.s, count);
      return all(count).filter((i) => i % blocks === (context.k - 1) % blocks);
    }
    const largest = Math.max(0, ...values);
    return all(count).filter((i) => Math.max(0, values[i]) >= control.alpha * largest);
  },
  weights: (_context, indices) => indices.map(() => 1 / indices.length),
  /** The order in which the terms of a side are added. */
  order: (terms) => terms,
  pullBack: (A, y) => apply(transpose(A), y),
  /** The point at which the g side is evaluated, given x and x after the f side. */
  forG: (x, _afterF) => x,
  project: ({ harness }, x) => harness.project("X", x),
  round: (x) => x,
  /** Which of stepsize, I, J, mu and nu it reports, besides the index sets where the protocol asks for them. */
  reports: [],
  steps: (task) => task.iterations,
  isFeasible: ({ task, harness }, x) => violation(task, harness, x) <= task.tolerance,
};

function sideOf(context, side, at) {
  const { parts, task } = context;
  const { values, normals } = parts.evaluate(context, side, at);
  const indices = parts.indices(context, values, side);
  const weights = parts.weights(context, indices);
  const terms = indices.map((i, position) => [weights[position] * parts.length(values[i], task.instance), normals[i]]);
  const sum = parts.order(terms).reduce(
    (total, [length, normal]) => parts.round(plus(total, length, normal)),
    at.map(() => 0),
  );
  return { indices, weights, sum };
}

export function step(context, x) {
  const { parts, task } = context;
  const { A } = task.instance;
  const stepsize = parts.stepsize(context);
  const f = sideOf(context, "f", x);
  const afterF = parts.round(plus(x, -stepsize, f.sum));
  const g = sideOf(context, "g", parts.round(apply(A, parts.forG(x, afterF))));
  const next = parts.round(parts.project(context, parts.round(plus(afterF, -stepsize, parts.pullBack(A, g.sum)))));
  const said = { stepsize, I: f.indices, J: g.indices, mu: f.weights, nu: g.weights };
  const reports = [...parts.reports, ...(["intermittent", "stochastic"].includes(task.control.kind) ? ["I", "J"] : [])];
  return { next, report: Object.fromEntries(reports.map((key) => [key, said[key]])) };
}

export function contextOf(task, harness, changes = {}) {
  return { task, harness, parts: { ...PARTS, ...changes }, random: alea(String(task.seed)), k: 1 };
}

/** Algorithm 3.1 with some parts changed. It stops as soon as it is feasible. */
export function method(name, changes = {}, info = {}) {
  return defineSolver({
    name,
    promises: "algorithm-3.1",
    ...info,
    solve(task, harness) {
      const context = contextOf(task, harness, changes);
      let x = context.parts.round(task.start);
      for (; context.k <= context.parts.steps(task); context.k++) {
        const { next, report } = step(context, x);
        context.previous = x;
        x = next;
        harness.iterate(x, report);
        if (context.parts.isFeasible(context, x)) return "feasible";
      }
      return "budget";
    },
  });
}
