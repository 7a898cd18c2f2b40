/** @module-tag sweep */

import { check, replay } from "fejer";
import { describe, expect, test } from "vitest";
import { claimOf, halfspace, scratch } from "../support.js";
import { firstFailure, onLongRunCases } from "./catching.js";
import { SLOW, STALLING } from "./converging.js";
import { rowMethod } from "./rows.js";

const CLAIM = "solver-converges";
const named = (name) => STALLING.find(({ solver }) => solver.name === name).solver;
const ignoresG = named("the g side never looked at");

test.each(STALLING.map((member) => [member.solver.name, member]))("is caught: %s", async (_, { solver, cause }) => {
  expect(await firstFailure(solver, CLAIM, 1)).toMatchObject({ confirmed: false, failure: { cause } });
});

/** The first 200 cases hold all the easy ones. `node bench/run.mjs zoo` runs every case, on twenty seeds. */
test.each(SLOW.map((solver, i) => [solver.name, solver, i]))("is not accused: %s", async (_, solver, seed) => {
  const { held, violated, inconclusive } = await onLongRunCases(solver, seed, 200);
  expect(violated).toBe(0);
  expect(held + inconclusive).toBeGreaterThan(20);
});

describe("a stall", () => {
  test("is shrunk, names the constraint and the distance, and replays", async () => {
    const { folder } = scratch();
    const options = { solver: ignoresG, seed: 1, claims: [CLAIM], out: folder };
    const { counterexample } = claimOf(
      await check({ ...options, case: (await firstFailure(ignoresG, CLAIM, 1)).index }),
      CLAIM,
    );
    expect(counterexample.start).toHaveLength(1);
    expect(counterexample.instance).toMatchObject({ f: [], g: [expect.anything()] });
    expect(counterexample.failure.details.join()).toMatch(/g\[0\] is stuck at 1,.*S is 1 away.*step 4096/);
    expect(counterexample.distances.at(-1).lower).toBeCloseTo(1);
    expect((await replay([counterexample.file], { solver: ignoresG })).verdict).toBe("violated");
    expect((await replay([counterexample.file], { solver: rowMethod("mended") })).verdict).toBe("holds");
  });

  test("fails nothing without the promise, which the caller can make for the solver", async () => {
    const options = {
      solver: { ...ignoresG, converges: undefined },
      seed: 1,
      cases: 40,
      iterations: 20,
      shrink: false,
    };
    const report = await check(options);
    expect(report.verdict).toBe("holds");
    expect(claimOf(report, CLAIM).skippedBecause).toEqual({ "promise-to-converge": 40 });
    expect((await check({ ...options, converges: true })).verdict).toBe("violated");
  });

  test("is found on a given instance, far from the origin too", async () => {
    const instance = { A: [[1, 0]], g: [halfspace([1], 1e6)], start: [1e6 + 3, 1e6], solution: [1e6, 1e6] };
    const report = await check({
      solver: ignoresG,
      instances: [instance],
      seed: 1,
      cases: 30,
      claims: [CLAIM],
      shrink: false,
    });
    expect(report.verdict).toBe("violated");
  });

  test("is not claimed on a thin wedge, even of a solver that gives up there", async () => {
    const wedge = [halfspace([1, 1e-3]), halfspace([-1, 1e-3])];
    const instance = { A: [[1, 0]], f: wedge, start: [0, 1], solution: [0, 0] };
    const report = await check({
      solver: rowMethod("impatient", { quits: ({ k }) => k === 100 }),
      instances: [instance],
      seed: 1,
      cases: 40,
      iterations: 256,
      claims: [CLAIM],
    });
    expect(claimOf(report, CLAIM).violated).toBe(0);
    expect(report.endings.gaveUp).toBeGreaterThan(10);
  });

  test("is not claimed of short steps that make steady progress on huge data", async () => {
    const instance = { A: [[1, 1]], g: [halfspace([1])], start: [3e11, -2e11], solution: [0, 0] };
    const solver = SLOW.find(({ name }) => name === "steps no longer than 0.01");
    const report = await check({ solver, instances: [instance], seed: 1, cases: 40, iterations: 64, claims: [CLAIM] });
    expect(claimOf(report, CLAIM)).toMatchObject({ violated: 0, held: 0 });
  });

  test("gets no verdict from a long run that crashes", async () => {
    const solve = (task, harness) => (task.iterations > 1024 ? undefined : ignoresG.solve(task, harness));
    const index = (await firstFailure(ignoresG, CLAIM, 1)).index;
    const report = await check({ solver: { ...ignoresG, solve }, seed: 1, case: index, claims: [CLAIM] });
    expect(claimOf(report, CLAIM)).toMatchObject({ violated: 0, inconclusive: 1 });
  });
});
