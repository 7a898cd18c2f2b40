import fc from "fast-check";
import { describe, expect, onTestFinished, test } from "vitest";
import { PAPER_CLAIMS } from "../../properties/index.js";
import { cases, check, iterate, property, verify } from "../../src/index.js";
import { caseFor, claimOf, HALF_LINE, halfspace, ROOT } from "../support.js";
import { method } from "../zoo/method.js";

const STANDS_STILL = {
  id: "stands-still",
  statement: "the first coordinate never changes",
  hypotheses: [],
  check(run, tally) {
    if (run.steps > 0) tally.require("it stays", run.x(2)[0] === run.x(1)[0] ? undefined : "it moved");
  },
};

describe("property", () => {
  test.each(PAPER_CLAIMS.map(({ id }) => id))("%s holds as a fast-check property", (id) => {
    expect(fc.check(property(id), { seed: 1, numRuns: 4 })).toMatchObject({
      failed: false,
      numRuns: 4,
    });
  });

  test("a failure is shrunk and reported by fast-check, and its seed and path repeat it", () => {
    const failing = property(STANDS_STILL, { maxDimension: 3 });
    const { counterexample, counterexamplePath: path, numShrinks, errorInstance } = fc.check(failing, { seed: 2 });
    expect([numShrinks > 0, counterexample[0].start.length, counterexample[0].iterations]).toEqual([true, 1, 1]);
    expect(errorInstance.message).toMatch(/stands-still.*it moved/s);
    expect(fc.check(failing, { seed: 2, path, endOnFailure: true }).counterexample).toEqual(counterexample);
    expect(() => fc.assert(failing, { seed: 2, endOnFailure: true })).toThrow("Property failed after");
  });

  test("a claim that no case decides does not pass", () => {
    const undecided = property("lemma-4.1", { controls: ["cyclic"], iterations: 1 });
    expect(() => fc.assert(undecided, { seed: 1, numRuns: 1 })).toThrow("too many pre-condition failures");
  });

  test("takes a solver as an object, or as a program that it starts and ends by itself", async () => {
    const long = method("long", { stepsize: ({ task }) => 1.01 * task.stepsize });
    const found = await fc.check(property("solver-steps", { solver: long }), { seed: 1, endOnFailure: true });
    expect(found.errorInstance.message).toContain("1.01 times");
    const solver = { module: `${ROOT}examples/solvers/kaczmarz.ts` };
    await fc.assert(property("solver-protocol", { solver, iterations: 5 }), { seed: 1, numRuns: 3 });
  });

  test.each([
    ["lemma-31", {}, "did you mean"],
    ["lemma-3.1-i", { seed: 1 }, "give it to fc.assert"],
    ["lemma-4.1", { solver: { name: "s", promises: "fejer", solve: () => "budget" } }, "needs a solver that promises"],
  ])("refuses %s with %j", (id, options, message) => {
    expect(() => property(id, options)).toThrow(message);
  });
});

describe("verify", () => {
  function stepsOf({ instance, start, control, stepsize, seed }, count = 6) {
    const steps = iterate(instance, { start, control, stepsize, seed });
    return Array.from({ length: count }, () => steps.next().value);
  }

  test.each([
    ["steps", (c) => stepsOf(c)],
    ["points from x_1", (c) => [c.start, ...stepsOf(c).map(({ x }) => x)]],
    ["points from x_2", (c) => stepsOf(c).map(({ x }) => Float64Array.from(x))],
  ])("accuses no sound run that is given as %s", (_, solver) => {
    const verdicts = fc
      .sample(cases({ maxDimension: 3 }), { seed: 3, numRuns: 25 })
      .map((c) => verify(c, solver(c), { promises: "algorithm-3.1" }).verdict);
    expect([verdicts.includes("violated"), verdicts.includes("holds")]).toEqual([false, true]);
  });

  test("fails a property of one's own", () => {
    const away = (c) => [c.start.map((entry, i) => 2 * entry - c.instance.solution[i])];
    const own = fc.property(cases(), (c) => verify(c, away(c), { promises: "fejer" }).verdict !== "violated");
    expect(fc.check(own, { seed: 1, endOnFailure: true }).failed).toBe(true);
  });

  test("reads a first point that is the start either way", () => {
    const idleFirst = caseFor(
      { ...HALF_LINE, f: [halfspace([1], 2), halfspace([1])] },
      { control: { kind: "cyclic" } },
    );
    const verdictOf = (points) => verify(idleFirst, points, { promises: "algorithm-3.1" }).verdict;
    expect(
      [
        [[1], [1], [0.5]],
        [[1], [0.5]],
        [[1], [0.4]],
      ].map(verdictOf),
    ).toEqual(["holds", "holds", "violated"]);
  });

  test("finds a NaN, holds the last point to the tolerance, and passes nothing on no steps", () => {
    const on = (points, options) => verify(caseFor(HALF_LINE), points, options);
    expect(claimOf(on([[Number.NaN]], { promises: "fejer" }), "solver-protocol").verdict).toBe("violated");
    expect([[[0]], [[0.1]]].map((points) => on(points, { promises: "feasible" }).verdict)).toEqual([
      "holds",
      "violated",
    ]);
    expect(on([[0.1]], { promises: "feasible", status: "budget" }).verdict).toBe("inconclusive");
    expect(on([], { promises: "fejer" }).verdict).toBe("inconclusive");
  });
});

test("fast-check's global settings change no check, and are left as they were", async () => {
  const options = { seed: 1, cases: 10, claims: ["lemma-3.1-i"] };
  const plain = await check(options);
  const settings = {
    randomType: "mersenne",
    examples: [[0]],
    path: "3",
    timeout: 0,
    asyncBeforeEach: () => Promise.reject(),
  };
  fc.configureGlobal(settings);
  onTestFinished(fc.resetConfigureGlobal);
  expect(await check(options)).toEqual(plain);
  expect(fc.readConfigureGlobal()).toEqual(settings);
});
