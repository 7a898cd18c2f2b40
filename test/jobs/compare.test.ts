import { join } from "node:path";
import { compare } from "fejer";
import { describe, expect, test } from "vitest";
import { dot } from "../../examples/solvers/linear-algebra.js";
import { renderComparison } from "../../src/report/html/comparison.js";
import { ratiosToBest, standingOf } from "../../src/results/standings.js";
import { claimOf, fejer, halfspace, ROOT, scratch } from "../support.js";
import { method } from "../zoo/method.js";
import { excess, rowMethod, toRow } from "../zoo/rows.js";

const kaczmarz = rowMethod("Kaczmarz");
const relaxed = (min, max) => ({
  ...rowMethod("relaxed", { move: (row, x, { task }) => toRow(row, x).map((e) => e * task.parameters.relaxation) }),
  parameters: { relaxation: { min, max } },
});

describe("compare", () => {
  test("counts the steps to our own tolerance, whatever a solver says", async () => {
    const instance = { A: [[1]], f: [halfspace([1])], start: [1], solution: [0] };
    const liar = { ...kaczmarz, name: "liar", solve: () => "feasible" };
    const solvers = [kaczmarz, relaxed(0.1, 1.9), liar, rowMethod("silent", { silent: true })];
    const result = await compare({ solvers, instances: [instance], cases: 12, seed: 1, set: { relaxation: 0.5 } });
    // From 1, twenty halvings reach 1e-6.
    expect(Math.max(...result.solvers[1].results.map(({ steps }) => steps))).toBe(20);
    expect(result.solvers).toMatchObject([
      { name: "Kaczmarz", solved: result.cases, cases: result.cases, medianSteps: 1 },
      { name: "relaxed", solved: result.cases },
      { name: "liar", solved: 0, medianSteps: null, medianSeconds: null },
      { name: "silent", solved: result.cases, medianSteps: null },
    ]);
  });

  test("a profile holds each solver's cost as a multiple of the best", () => {
    const standing = (...steps) =>
      standingOf(
        "",
        steps.map((count) => ({ steps: count, seconds: null })),
        "fejer",
      );
    expect(ratiosToBest([standing(2, 9, null), standing(8, 3, 5)], "steps")).toEqual([
      [1, 3],
      [1, 1, 4],
    ]);
  });

  test("notes a crash, and keeps a name as text", async () => {
    const crashing = { ...kaczmarz, name: "<b>x</b>", solve: () => JSON.parse("") };
    const result = await compare({ solvers: ["built-in", crashing, kaczmarz, kaczmarz], cases: 5, seed: 1 });
    expect(result.solvers.map(({ name }) => name).slice(2)).toEqual(["Kaczmarz #3", "Kaczmarz #4"]);
    expect(result.notes.join()).toContain("broke the protocol on 5 of the cases");
    const page = renderComparison(result);
    expect(page).not.toContain("<b>x");
    expect(page.match(/<figure>/g)).toHaveLength(2);
  });

  test.each([
    [{ solvers: [] }, "needs a solver"],
    [{ solvers: [kaczmarz], same: true }, "two solvers"],
    [{ solvers: ["cq.ts"] }, "cq.ts"],
    [{ solvers: [kaczmarz, { ...kaczmarz, accepts: "equations" }] }, "no class of instances"],
    [{ solvers: [relaxed(0, 1), relaxed(1.5, 2)] }, "no value in common"],
    [{ solvers: [kaczmarz], set: { relaxation: 1 } }, "no parameters"],
    [{ solvers: [kaczmarz], case: 1 }, "--same"],
  ])("refuses bad input %#", async (options, message) => {
    await expect(compare(options)).rejects.toThrow(message);
  });
});

describe("compare with same", () => {
  const same = async (solvers, options = {}) =>
    claimOf(await compare({ solvers, same: true, seed: 1, cases: 60, maxDimension: 8, ...options }), "solvers-agree");

  /** Motzkin's method, which takes the most violated row. */
  const greedy = (name, pick, scale) =>
    rowMethod(name, {
      move(row, x, { rows, previous }) {
        const misses = rows.map(
          (other) => (excess(other, previous) * scale) / Math.sqrt(dot(other.a, other.a) * scale ** 2),
        );
        return rows[misses[pick](Math.max(...misses))] === row ? toRow(row, x) : x.map(() => 0);
      },
    });

  test.each([
    ["another order of summation", "built-in", method("reversed", { order: (terms) => terms.toReversed() })],
    [
      "single precision",
      method("double"),
      method("single", { round: (x) => x.map(Math.fround) }, { precision: "single" }),
    ],
    ["another way with ties", greedy("first", "indexOf", 1), greedy("last", "lastIndexOf", 3)],
  ])("does not blame %s", async (_, first, second) => {
    const { violated, held } = await same([first, second], { cases: 120, iterations: 30 });
    expect(violated).toBe(0);
    expect(held).toBeGreaterThan(40);
  });

  test("finds the first step that differs, on a small case", async () => {
    const late = method("late", { stepsize: ({ task, k }) => (k > 6 ? 1 + 1e-6 : 1) * task.stepsize });
    const { counterexample } = await same(["built-in", method("plain"), late], { cases: 10 });
    expect(counterexample).toMatchObject({ confirmed: true, failure: { step: 7, cause: "step" } });
    expect(counterexample.failure.details[2]).toContain("late went to");
    expect(counterexample.start).toHaveLength(1);
  });

  test("finds a fault that only one solver has at a tie", async () => {
    const dropsTies = method("drops ties", {
      project: ({ task, harness }, x) =>
        task.instance.X.kind === "simplex" && x[0] === x[1] ? x : harness.project("X", x),
    });
    expect(
      (await same([method("plain"), dropsTies], { cases: 200, iterations: 2, shrink: false })).violated,
    ).toBeGreaterThan(0);
  });

  test("finds a solver that stops early", async () => {
    const impatient = rowMethod("impatient", { quits: ({ k }) => k === 2 });
    expect((await same([kaczmarz, impatient], { shrink: false })).counterexample.failure).toMatchObject({
      step: 3,
      cause: "ending",
    });
  });

  test("prints a command that repeats the shrunk case", { tags: ["sweep"] }, async () => {
    const solvers = ["--solver", "built-in", "--solver", join(ROOT, "examples/solvers/cq.ts")];
    const found = await fejer([
      "compare",
      "--same",
      ...solvers,
      "--seed",
      1,
      "--cases",
      3,
      "--out",
      scratch().folder,
      "--json",
    ]);
    const { command, failure } = claimOf(found.json, "solvers-agree").counterexample;
    const again = await fejer([...command.split(" ").slice(2), "--json"]);
    expect([found.status, again.status]).toEqual([1, 1]);
    expect(claimOf(again.json, "solvers-agree").counterexample.failure).toEqual(failure);
  });
});
