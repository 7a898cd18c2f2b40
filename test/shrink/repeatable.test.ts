/** @module-tag sweep */

import { afterEach, expect, test, vi } from "vitest";
import { check, replay } from "../../src/index.js";
import { formatReport } from "../../src/report/text.js";
import { claimOf, ROOT, scratch } from "../support.js";

const solver = { module: `${ROOT}test/adapters/stateful.mjs` };
const line = (length) => ({
  A: [[1]],
  f: [{ set: { kind: "hyperplane", normal: [length], offset: 0 } }],
  start: [1],
  solution: [0],
});
const plane = { ...line(1), A: [[1, 0]], f: [], start: [1, 1], solution: [0, 0] };

afterEach(() => vi.unstubAllEnvs());

async function found(fault, instances, claim = "lemma-3.1-ii", options = {}) {
  vi.stubEnv("FAULT", fault);
  const settings = { solver, instances, seed: 1, cases: 8, iterations: 2, out: scratch().folder, ...options };
  const report = await check(settings);
  return { ...claimOf(report, claim), text: formatReport(report).replace(/\s+/g, " ") };
}

test("a failure that repeats is reported with no remark", async () => {
  const { counterexample, text } = await found("plain", [line(1)]);
  expect(counterexample.unrepeatable).toBeUndefined();
  expect(text).not.toContain("does not repeat");
});

test("a norm that is cached by shape is traced to the one earlier case that fills the cache", async () => {
  const { counterexample, mostSevere, text } = await found("cache", [line(1), plane, plane, plane, line(4)]);
  expect(counterexample).toMatchObject({ unrepeatable: "keeps-state", index: 4 });
  expect(counterexample.before.map(({ instance }) => instance.f)).toEqual([line(1).f]);
  expect(mostSevere).toBeUndefined();
  expect(text).toContain("the solver keeps state between cases");
  expect(counterexample.command).toContain(`replay ${counterexample.file}`);
  expect((await replay([counterexample.file], { solver })).verdict).toBe("violated");
  vi.stubEnv("FAULT", "none");
  expect((await replay([counterexample.file], { solver })).verdict).toBe("holds");
});

test("a fault that takes several cases keeps them all", async () => {
  const { counterexample } = await found("wears-out", [line(1)], "solver-protocol");
  expect(counterexample.before).toHaveLength(5);
  expect((await replay([counterexample.file], { solver })).verdict).toBe("violated");
});

test("with nothing saved, the command makes the whole run", async () => {
  const { counterexample } = await found("cache", undefined, "lemma-3.1-ii", { cases: 30, out: undefined });
  expect(counterexample.unrepeatable).toBe("keeps-state");
  expect(counterexample.command).toContain("--seed 1 --cases 30");
});

test("a solver that ignores the seed is named as such, and a replay tries until the fault shows", async () => {
  const { counterexample, text } = await found("random", [line(1)], "lemma-3.1-ii", { cases: 60 });
  expect(counterexample.unrepeatable).toBe("ignores-seed");
  expect(counterexample.attempts).toBeGreaterThan(30);
  expect(text).toContain("ignores the seed");
  expect((await replay([counterexample.file], { solver })).verdict).toBe("violated");
});
