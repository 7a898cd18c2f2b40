import { execFileSync } from "node:child_process";
import fc from "fast-check";
import { describe, expect, test, vi } from "vitest";
import { PAPER_CLAIMS, SOLVER_CLAIMS } from "../../properties/index.js";
import { Tally } from "../../src/claim/tally.js";
import { cases, check, instances } from "../../src/index.js";
import { examine } from "../../src/judge/examine.js";
import { judge } from "../../src/judge/judge.js";
import { BUILT_IN } from "../../src/solver/built-in.js";
import { BIN, caseFor, claimOf, halfspace, runOf } from "../support.js";

const claim = (id) => PAPER_CLAIMS.find((entry) => entry.id === id);

// The rest of the catalogue is run as fast-check properties, in test/jobs/property.test.ts.
test.each(SOLVER_CLAIMS.filter(({ id }) => id !== "solver-converges").map((entry) => [entry.id, entry]))(
  "%s holds of the built-in solver",
  async (_, property) => {
    let held = 0;
    const options = property.sampled
      ? { controls: ["stochastic"], families: ["lone", "flat", "orthogonal", "holder"] }
      : {};
    await fc.assert(
      fc.asyncProperty(cases(options), async (testCase) => {
        const [{ verdict }] = (await examine(testCase, [property], BUILT_IN)).outcomes;
        if (verdict === "holds") held++;
        return verdict !== "violated";
      }),
      { seed: 1, numRuns: property.sampled ? 40 : 200 },
    );
    expect(held).toBeGreaterThan(0);
  },
);

test("the default check decides each claim on over half of its cases, and presses the bounds", {
  tags: "sweep",
}, () => {
  const report = JSON.parse(
    execFileSync(process.execPath, [BIN, "check", "--seed", "2026", "--json", "--no-save"], { encoding: "utf8" }),
  );
  expect(report.claims).toHaveLength(32);
  expect(
    report.claims.filter(
      ({ held, violated, inconclusive, tightness }) =>
        held < Math.max(20, inconclusive) || violated > 0 || tightness > 1,
    ),
  ).toEqual([]);
  const least = {
    "lemma-3.1-i": 0.99,
    "lemma-4.1": 0.99,
    "lemma-4.3": 0.99,
    "theorem-4.3-i": 0.9,
    "theorem-4.2": 0.7,
    "lemma-4.2": 0.4,
    ...Object.fromEntries(PAPER_CLAIMS.filter(({ ours }) => ours).map(({ id }) => [id, 0.99])),
  };
  for (const [id, tightness] of Object.entries(least))
    expect(claimOf(report, id).tightness, id).toBeGreaterThanOrEqual(tightness);
});

test("Theorem 4.2 is half used by a run of over 100 steps", async () => {
  const sizes = { minDimension: 120, maxDimension: 120, maxConstraints: 120, accepts: "linear" };
  const [instance] = fc.sample(instances({ families: ["orthogonal"], ...sizes }), { seed: 1, numRuns: 1 });
  const tally = new Tally();
  const compare = vi.spyOn(tally, "compare");
  claim("theorem-4.2").check(runOf(caseFor(instance, { iterations: 250 })), tally);
  // The 120th iterate is the last with a violation that no step has mended yet.
  const [[, tightest]] = compare.mock.calls;
  expect([tightest.left, tightest.couldFail]).toEqual([120, true]);
  expect(tightest.left / tightest.right).toBeGreaterThan(0.49);
});

describe("fitted slopes", () => {
  function slope(points) {
    const mean = (i) => points.reduce((sum, point) => sum + point[i], 0) / points.length;
    const moment = (i) => points.reduce((sum, point) => sum + (point[0] - mean(0)) * (point[i] - mean(i)), 0);
    return moment(1) / moment(0);
  }
  const drawn = (family) => fc.sample(instances({ families: [family] }), { seed: 4, numRuns: 5 });

  test("q = β: log d falls along a straight line, at least as steep as Theorem 4.3(i) promises", () => {
    for (const instance of drawn("lone")) {
      const run = runOf(caseFor(instance, { stepsize: 0.05, iterations: 200 }));
      const fitted = (ks) => slope(ks.map((k) => [k, Math.log(run.distance(k).upper)]));
      expect(fitted([1, 20, 40, 60, 80])).toBeCloseTo(Math.log(0.95), 6);
      expect(fitted([120, 140, 160, 180, 200])).toBeCloseTo(Math.log(0.95), 6);
      expect(Math.log(0.95)).toBeLessThan(Math.log(1 - (2 * run.constants.c) / instance.truth.kappa ** 2) / 2);
    }
  });

  test("a ball tangent to a half-space: log d against log k has slope −½", () => {
    for (const instance of drawn("tangent")) {
      expect(instance.truth.q).toBe(2 * instance.beta);
      const run = runOf(caseFor(instance, { iterations: 64_000 }));
      expect(
        slope([16_000, 24_000, 32_000, 48_000, 64_000].map((k) => [Math.log(k), Math.log(run.distance(k).upper)])),
      ).toBeCloseTo(-0.5, 2);
    }
  });
});

test("rescaling a case's lengths by 2^±20 keeps its verdicts", { tags: "sweep" }, async () => {
  const LENGTHS = new Set(["offset", "offsets", "lower", "upper", "center", "radius", "total", "start", "solution"]);
  const scale = (data, factor, active = false) => {
    if (typeof data === "number") return active ? data * factor : data;
    if (Array.isArray(data)) return data.map((item) => scale(item, factor, active));
    if (typeof data !== "object" || data === null) return data;
    return Object.fromEntries(
      Object.entries(data).map(([key, value]) => [key, scale(value, factor, LENGTHS.has(key))]),
    );
  };
  const families = ["polyhedral", "sets", "holder", "equations", "wedge", "twin", "lone"];
  const stall = (trace) => ({ ...trace, points: trace.points.map((point, k) => (k > 3 ? trace.points[3] : point)) });
  let violations = 0;
  for (const drawn of fc.sample(cases({ families, iterations: 12 }), { seed: 5, numRuns: 80 })) {
    const { truth, L, ...instance } = drawn.instance;
    // A start at the origin, which is also the solution, has no length to scale.
    if ([...instance.start, ...instance.solution].every((entry) => entry === 0)) continue;
    for (const edit of [undefined, stall]) {
      const [plain, ...scaled] = [1, 2 ** 20, 2 ** -20].map((factor) => {
        const run = runOf(scale({ ...drawn, runs: 1, instance }, factor), edit);
        return PAPER_CLAIMS.map((entry) => judge(entry, run).verdict);
      });
      expect(scaled).toEqual([plain, plain]);
      violations += plain.filter((verdict) => verdict === "violated").length;
    }
  }
  expect(violations).toBeGreaterThan(100);
});

test("a run that could not have failed is inconclusive, and one outside the hypotheses is skipped", () => {
  const instance = { A: [[1]], f: [halfspace([1])], start: [1], solution: [0] };
  const verdict = (id, changes, settings) => judge(claim(id), runOf(caseFor({ ...instance, ...changes }, settings)));
  expect(verdict("lemma-3.1-i", { start: [-1] }).verdict).toBe("inconclusive");
  expect(verdict("theorem-4.2", {}, { stepsize: 0.01 }).verdict).toBe("inconclusive");
  expect(verdict("theorem-4.1", {}, { iterations: 2 }).verdict).toBe("inconclusive");
  expect(verdict("lemma-3.1-i", {}, { stepsize: 1 }).skipReason).toBe("stepsize");
  expect(verdict("lemma-3.1-i", { L: 0.5 }).skipReason).toBe("holder-modulus");
  expect(verdict("lemma-3.1-i", { solution: [0.5] }).skipReason).toBe("consistency");
  expect(verdict("lemma-4.2", {}, { control: { kind: "cyclic" }, starved: 0 }).skipReason).toBe("intermittence");
  expect(verdict("theorem-4.3-i", { X: { kind: "box", lower: [0], upper: [0.5] } }).skipReason).toBe("start-in-x");
});

test("--claim selects the parts of a result, and nothing that merely begins alike", async () => {
  const selected = async (...claims) => (await check({ claims, cases: 0 })).claims.map(({ id }) => id);
  expect(await selected("lemma-3.1")).toEqual(["lemma-3.1-i", "lemma-3.1-ii"]);
  expect(await selected("theorem-4.1", "lemma-3.1-i", "theorem-4.1")).toEqual(["lemma-3.1-i", "theorem-4.1"]);
});
