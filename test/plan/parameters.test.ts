import { describe, expect, test } from "vitest";
import { defineSolver, explore, replay } from "../../src/index.js";
import { scratch } from "../support.js";
import { relaxed, THRESHOLDS } from "./tunable.js";

const QUICK = { seed: 1, iterations: 3, maxDimension: 2 };

test.each(THRESHOLDS)("$what, up to $value", async ({ value, options }) => {
  const { search, claims } = await explore({ ...options, ...QUICK, cases: 320 });
  expect(search.threshold.value / value).toBeGreaterThan(1);
  expect(search.threshold.value / value).toBeLessThan(1.01);
  const { parameters, confirmed } = claims[0].counterexample;
  expect([parameters, confirmed]).toEqual([{ [options.threshold]: search.threshold.value }, true]);
});

describe("a threshold", () => {
  /** Relaxed projections, by a function of the parameter p. */
  const relaxedBy = (range, relaxation) =>
    defineSolver({
      ...relaxed,
      parameters: { p: range },
      solve: (task, harness) =>
        relaxed.solve({ ...task, parameters: { relaxation: relaxation(task.parameters.p) } }, harness),
    });
  const found = async (solver, more) =>
    (await explore({ claim: "lemma-3.1-ii", threshold: "p", solver, ...QUICK, cases: 160, ...more })).search.threshold;

  test.each([
    ["a whole number", { min: 1, max: 40, integer: true }, (p) => p / 10, 21, 21],
    [
      "where a failure in the middle of the range begins",
      { min: 0, max: 10 },
      (p) => (p > 3 && p < 6 ? 3 : 1),
      3,
      3.01,
    ],
    ["in a narrow range far from 0", { min: 1000, max: 1001 }, (p) => 4 * (p - 1000), 1000.5, 1000.502],
    ["in a wide range", { min: 1e-6, max: 1e3 }, (p) => Math.min(3, 1e3 * p), 2e-3, 2.01e-3],
    ["negative", { min: -5, max: 0 }, (p) => 3 + p / 2, -2, -1.99],
    ["the lower end, if it fails there", { min: 2.5, max: 3 }, (p) => p, 2.5, 2.5],
  ])("may be %s", async (_, range, relaxation, least, most) => {
    const { value } = await found(relaxedBy(range, relaxation));
    expect(value).toBeGreaterThanOrEqual(least);
    expect(value).toBeLessThanOrEqual(most);
  });

  test("is none where the range is safe", async () => {
    const set = { p: { min: 0.1, max: 1.9 } };
    expect(
      await found(
        relaxedBy({ min: 0.1, max: 3 }, (p) => p),
        { set },
      ),
    ).toMatchObject({ value: null, settled: true });
  });

  test.each([
    [{ threshold: "relaxtion" }, 'did you mean "relaxation"?'],
    [{ threshold: "relaxation", set: { relaxation: 1 } }, "relaxation is fixed at 1"],
  ])("is refused with %j", async (options, message) => {
    await expect(explore({ claim: "lemma-3.1-ii", solver: relaxed, ...options })).rejects.toThrow(message);
  });
});

test("search finds a value that draws miss, and its counterexample replays", async () => {
  const out = scratch().folder;
  // False only within 0.0001 of 1.2345, and no draw has five digits.
  const conjectures = ["1 <= 0.9999 + abs(relaxation - 1.2345)"];
  const { claims } = await explore({ conjectures, solver: relaxed, ...QUICK, cases: 3000, out });
  expect(claims[0].counterexample.parameters.relaxation).toBeCloseTo(1.2345, 3);
  expect((await replay([out], { solver: relaxed })).verdict).toBe("violated");
});

test("search keeps to the range that is set, and says what it covered", async () => {
  const set = { relaxation: { min: 0.5, max: 1.5 } };
  const { search, claims } = await explore({ claim: "lemma-3.1-ii", solver: relaxed, set, ...QUICK, cases: 200 });
  expect(search.covered).toMatchObject({ decided: claims[0].held, parameters: { relaxation: { 1: 1.5 } } });
  // The search presses towards the upper end. It meets the lower end only if a draw happens to fall there.
  const [least] = search.covered.parameters.relaxation;
  expect([least >= 0.5, least < 0.75]).toEqual([true, true]);
  expect(claims[0]).toMatchObject({ violated: 0, skipped: 0, tightness: expect.closeTo(0.75, 6) });
});
