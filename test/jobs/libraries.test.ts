/** What it takes to check a library that has limits, and several faults. */

import { describe, expect, test } from "vitest";
import { Session } from "../../src/adapters/session.js";
import { readReport } from "../../src/formats/read-files.js";
import { Problem } from "../../src/geometry/problem.js";
import { check, compare, merge, replay } from "../../src/index.js";
import { renderJunit } from "../../src/report/junit.js";
import { formatReport } from "../../src/report/text.js";
import { claimOf, fejer, HALF_LINE, scratch } from "../support.js";
import { rowMethod } from "../zoo/rows.js";

const kaczmarz = rowMethod("Kaczmarz", {}, { converges: false });
const SMALL = { seed: 1, cases: 40, maxDimension: 4, iterations: 40, figure: false };
const wrapped = (solve) => ({
  ...kaczmarz,
  solve: (task, harness) => solve(task, harness, () => kaczmarz.solve(task, harness)),
});
const textOf = (report) => formatReport(report).replace(/\s+/g, " ");

async function expectSameInShards(options, whole) {
  const shards = await Promise.all([1, 2].map((index) => check({ ...options, shard: { index, count: 2 } })));
  const { write } = scratch();
  expect(merge(shards.map((shard, i) => readReport(write(`${i}.json`, shard))))).toEqual(whole);
}

describe("a solver that declines", () => {
  const declining = (most) => wrapped(({ start }, _, go) => (start.length <= most ? "declined: n is too small" : go()));

  test("has those cases skipped and counted, and their pairs left uncovered", async () => {
    const options = { ...SMALL, solver: declining(1) };
    const report = await check(options);
    const { declined } = report.endings;
    expect([report.verdict, declined > 0]).toEqual(["holds", true]);
    expect(report.declinedBecause).toEqual([{ reason: "n is too small", cases: declined }]);
    expect(claimOf(report, "solver-protocol").skippedBecause).toEqual({ "solver declined the case": declined });
    expect(textOf(report)).toContain(`declined ${declined} of 40 cases: n is too small`);
    expect(report.pairs.covered).toBeLessThan((await check({ ...SMALL, solver: kaczmarz })).pairs.covered);
    await expectSameInShards(options, report);
  });

  test("most cases gets no verdict", async () => {
    const report = await check({ ...SMALL, solver: declining(3) });
    expect(report).toMatchObject({ verdict: "inconclusive", reason: expect.stringContaining("declined") });
  });

  test("is neither blamed nor credited in a comparison", async () => {
    const options = { solvers: [kaczmarz, declining(9)], seed: 1, cases: 6, maxDimension: 4 };
    expect((await compare({ ...options, same: true })).verdict).toBe("inconclusive");
    expect(await compare(options)).toMatchObject({
      solvers: [{}, { solved: 0 }],
      notes: expect.arrayContaining([expect.stringContaining("declined")]),
    });
  });

  test.each([
    ["declined", {}, ""],
    ["declined", { reason: "too large" }, "too large"],
    ["declined: a: b", {}, "a: b"],
  ])("may say %s with %o", (status, said, reason) => {
    expect(new Session(new Problem(HALF_LINE), 1, kaczmarz).done(status, said).declined).toBe(reason);
  });
});

describe("scales", () => {
  const magnitudes = (data) =>
    typeof data === "number"
      ? [Math.abs(data)]
      : Object.values(data ?? {}).flatMap((item) => (typeof item === "string" ? [] : magnitudes(item)));

  test("bound the data of every case, and of every case that shrinking tries", async () => {
    const seen = [];
    const solver = wrapped(({ instance: { A, f, g }, start }, _, go) => {
      seen.push(...magnitudes([A, f, g, start]).filter(Boolean));
      return start.length > 2 ? "feasible" : go();
    });
    const report = await check({ ...SMALL, cases: 150, solver, converges: true, scales: { min: 1e-2, max: 1e3 } });
    expect(report.verdict).toBe("violated");
    expect(seen.filter((size) => size < 1e-2 || size > 1e3)).toEqual([]);
    expect(seen.some((size) => size > 100)).toBe(true);
  });

  test.each([
    ["10..1000", "includes 1"],
    ["0..1", "positive"],
    ["5", "MIN..MAX"],
    ["1..1 --min-dimension 3 --family ratio", "Widen the range"],
  ])("of %s are refused", async (words, message) => {
    const { status, stderr } = await fejer(["check", "--cases", 3, "--no-save", "--scales", ...words.split(" ")]);
    expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
  });
});

describe("distinct crashes", () => {
  const solver = wrapped(({ start }, _, go) => {
    if (start.length === 1) throw new Error("no such entry");
    if (start.length === 3) throw new Error("no such entry");
    if (start.length === 4) return "converged";
    return go();
  });

  test("are each shrunk, saved, shown and replayed", async () => {
    const out = scratch().folder;
    const report = await check({ ...SMALL, solver, out });
    const { counterexample, otherFailures } = claimOf(report, "solver-protocol");
    const all = [counterexample, ...otherFailures];
    expect(all.map(({ start }) => start.length).sort()).toEqual([1, 3, 4]);
    expect(new Set(all.map(({ file }) => file)).size).toBe(3);
    for (const text of [formatReport(report), renderJunit(report)])
      expect(text.match(/✗ solver-protocol/g)).toHaveLength(3);
    expect(claimOf(await replay([out], { solver }), "solver-protocol").otherFailures).toHaveLength(2);
  });

  test("are the same in shards", async () => {
    const options = { ...SMALL, solver, shrink: false };
    await expectSameInShards(options, await check(options));
  });
});

describe("a solver that rests within the tolerance and never says so", () => {
  const modest = (everyStep) =>
    wrapped((task, harness) => {
      let x = task.start;
      kaczmarz.solve({ ...task, tolerance: 0 }, { iterate: (next) => (x = next) });
      if (task.start.length === 4) return kaczmarz.solve(task, harness);
      for (let k = 0; k < (everyStep ? task.iterations : 1); k++) harness.iterate(x);
      return "budget";
    });

  test.each([true, false])("earns a warning, which fails a strict run (every step is sent: %s)", async (everyStep) => {
    const options = { ...SMALL, solver: { ...modest(everyStep), promises: "feasible" } };
    const report = await check(options);
    expect(report).toMatchObject({ verdict: "holds", warnings: [{ id: "solver-says-feasible" }] });
    expect(textOf(report)).toContain("With --strict this fails the run");
    await expectSameInShards(options, report);
    const strict = await check({ ...options, strict: true });
    expect([strict.verdict, strict.warnings]).toEqual(["violated", undefined]);
    expect(claimOf(strict, "solver-says-feasible").counterexample.start).toHaveLength(1);
  });

  test("is not one that tests every 10 steps", async () => {
    const solver = wrapped((task, harness) => {
      let [x, status] = [task.start, "budget"];
      for (let k = 1; k <= task.iterations; k++) {
        const iterate = (next) => (x = next);
        status = kaczmarz.solve({ ...task, start: x, iterations: 1 }, { iterate });
        harness.iterate(x);
        if (k % 10 === 0 && status === "feasible") return status;
      }
      return "budget";
    });
    expect((await check({ ...SMALL, solver, strict: true })).verdict).toBe("holds");
  });
});

test("the starts that were solved stand beside a sound method's, with or without the promise to converge", async () => {
  const slow = rowMethod("slow", { share: (k) => 1 / k ** 0.5 / 4 });
  const report = await check({ ...SMALL, solver: slow });
  const { reached, reachedByProjections } = report.endings;
  expect(reachedByProjections).toBeGreaterThan(2 * reached);
  expect(textOf(report)).toContain(`where a sound projection method solved ${reachedByProjections}`);
});

test("a solver that promises to converge, and solves no start of the user's easy instance, gets no verdict", async () => {
  const solver = rowMethod("creeping", { share: () => 1e-6 });
  const options = { solver, instances: [HALF_LINE], seed: 1, cases: 60, iterations: 8 };
  expect((await check(options)).reason).toContain("never became feasible");
  expect((await check({ ...options, solver: { ...solver, converges: false } })).verdict).toBe("holds");
});
