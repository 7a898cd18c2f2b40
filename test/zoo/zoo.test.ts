/** @module-tag sweep */

import { check } from "fejer";
import { describe, expect, test } from "vitest";
import { claimOf } from "../support.js";
import { firstFailure } from "./catching.js";
import { CORRECT } from "./correct.js";
import { FAULTY } from "./faulty.js";

/** A few seeds. `node bench/run.mjs zoo` runs twenty. */
const SEEDS = [1, 2];

test("the zoo has at least 25 faults", () => {
  expect(FAULTY.length).toBeGreaterThanOrEqual(25);
});

describe("is caught by the default check", () => {
  test.each(FAULTY.filter(({ claim }) => claim).map((member) => [member.solver.name, member]))(
    "%s",
    async (_, { solver, claim, cause }) => {
      const indices = [];
      for (const seed of SEEDS) indices.push((await firstFailure(solver, claim, seed))?.index ?? Infinity);
      expect(Math.max(...indices)).toBeLessThan(Infinity);
      if (cause === undefined) return;
      const { counterexample } = claimOf(
        await check({ solver, seed: SEEDS[0], case: indices[0], claims: [claim] }),
        claim,
      );
      expect(counterexample).toMatchObject({ confirmed: true, failure: { cause } });
      expect(counterexample.start.length).toBeLessThanOrEqual(3);
    },
  );

  test("a solver that never moves breaks no inequality, and gets no verdict", async () => {
    const { solver } = FAULTY.find(({ claim }) => claim === undefined);
    expect(await check({ solver, seed: 1, cases: 12, iterations: 5 })).toMatchObject({
      verdict: "inconclusive",
      reason: expect.stringContaining("never became feasible"),
    });
  });
});

test.each(CORRECT.map((solver, i) => [solver.name, solver, i]))("%s is not accused", async (_, solver, seed) => {
  const iterations = solver.promises === "algorithm-3.1" ? undefined : 150;
  const report = await check({ solver, seed, cases: 50, iterations, shrink: false });
  expect(report.claims.filter(({ violated }) => violated > 0)).toEqual([]);
  expect(report.verdict).toBe("holds");
});
