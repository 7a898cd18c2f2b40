import { describe, expect, test } from "vitest";
import { rowsOf } from "../../examples/solvers/kaczmarz.js";
import { dot, plus } from "../../examples/solvers/linear-algebra.js";
import lemma from "../../properties/fejer-decrease/lemma-3.1-ii.js";
import { isAccepted } from "../../src/geometry/accepted.js";
import { check, defineSolver } from "../../src/index.js";
import { judge } from "../../src/judge/judge.js";
import { shapeOf } from "../../src/model/matrix-data.js";
import { gaussian, randomIndex, seededRandom } from "../../src/numeric/random.js";
import { range } from "../../src/numeric/vector.js";
import { caseOf, counterexampleOf } from "../../src/results/counterexample.js";
import { shrink } from "../../src/shrink/shrink.js";
import { BUILT_IN } from "../../src/solver/built-in.js";
import { relaxed, simultaneous } from "../plan/tunable.js";
import { caseFor, claimOf, halfspace, runOf } from "../support.js";

const smallestOf = async (claim, options) =>
  claimOf(await check({ claims: [claim], seed: 1, cases: 40, iterations: 12, ...options }), claim).counterexample;

describe("a solver's parameter", () => {
  test.each([
    [undefined, 3],
    [{ min: 2.05, max: 2.93 }, 2.5],
    [{ min: 2.00012, max: 2.00029 }, 2.0002],
    [2.345678, 2.345678],
  ])("is shrunk to a round number within %j", async (set, roundest) => {
    const found = await smallestOf("lemma-3.1-ii", { solver: relaxed, set: set && { relaxation: set } });
    const { relaxation } = found.parameters;
    expect(String(relaxation).length).toBeLessThanOrEqual(String(roundest).length);
    expect(relaxation).toBeGreaterThanOrEqual(set?.min ?? set ?? 2);
    expect(relaxation).toBeLessThanOrEqual(set?.max ?? set ?? 3);
    expect([found.start.length, found.iterations, found.confirmed]).toEqual([1, 1, true]);
  });
});

test("a shrunk case stays in the solver's class", async () => {
  const { instance, start } = await smallestOf("lemma-3.1-ii", { solver: simultaneous });
  expect([isAccepted(instance, "split"), start.length]).toEqual([true, 1]);
});

test("a run that overflows shrinks to one constraint on a line, in few runs", async () => {
  let runs = 0;
  const diverging = defineSolver({
    name: "diverging",
    promises: "feasible",
    accepts: "equations",
    solve({ instance, start, iterations }, harness) {
      runs++;
      const rows = rowsOf(instance).filter(({ a }) => dot(a, a) > 0);
      for (let k = 0, x = start; k < iterations; k++) {
        for (const { a, b } of rows) x = plus(x, (9 * (b - dot(a, x))) / dot(a, a), a);
        harness.iterate(x);
      }
      return "budget";
    },
  });
  const { instance, start } = await smallestOf("solver-protocol", { solver: diverging, cases: 5, iterations: 500 });
  expect([start.length, instance.f.length + instance.g.length]).toEqual([1, 1]);
  expect(runs).toBeLessThan(300);
});

describe("a large problem", () => {
  const random = seededRandom("large", 1);
  const noise = (length) => range(length).map(() => gaussian(random));

  function sparseRecovery(m, n) {
    const rows = range(4 * m).map((k) => k % m);
    const A = { shape: [m, n], rows, columns: rows.map(() => randomIndex(random, n)), values: noise(4 * m) };
    const solution = range(n).map((i) => (i % 20 === 0 ? gaussian(random) : 0));
    const b = range(m).fill(0);
    for (const [k, row] of rows.entries()) b[row] += A.values[k] * solution[A.columns[k]];
    const radius = 1.01 * solution.reduce((sum, entry) => sum + Math.abs(entry), 0);
    const f = [{ set: { kind: "l1-ball", center: range(n).fill(0), radius } }];
    return { A, f, g: [{ set: { kind: "ball", center: b, radius: 0.01 } }], start: noise(n), solution };
  }

  function polyhedron(count, n) {
    const f = range(count).map(() => halfspace(noise(n), random()));
    return { A: [noise(n)], f, start: noise(n), solution: range(n).fill(0) };
  }

  test.each([
    ["a sparse A and an ℓ1 ball", sparseRecovery(30, 60)],
    ["600 half-spaces", polyhedron(600, 40)],
  ])("with %s is cut down to a line in few runs", async (_, instance) => {
    const dropped = ["stepsize"];
    const run = runOf(caseFor(instance, { stepsize: 7.31, iterations: 2 }));
    const { violation, tightness } = judge(lemma, run, dropped);
    let largeRuns = 0;
    const counted = (testCase, problem) => {
      if (problem.n > 16) largeRuns++;
      return BUILT_IN.run(testCase, problem);
    };
    const found = counterexampleOf({ violation, tightness });
    const smallest = await shrink(found, { claim: lemma, runner: { ...BUILT_IN, run: counted } });
    expect(shapeOf(smallest.instance.A)).toEqual([1, 1]);
    expect(judge(lemma, runOf(caseOf(smallest)), dropped).verdict).toBe("violated");
    expect(largeRuns).toBeLessThanOrEqual(2);
  });
});
