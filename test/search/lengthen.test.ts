import { describe, expect, test } from "vitest";
import { numbersIn } from "../../src/edits/numbers.js";
import { defineSolver, explore } from "../../src/index.js";
import { significantDigits } from "../../src/numeric/digits.js";
import { fejer, scratch } from "../support.js";

test("a conjecture in one line gets a small counterexample, which replays with no flag", async () => {
  const { folder } = scratch();
  const found = await fejer(["explore", "--conjecture", "V(k+1) <= V(k)", "--seed", 1, "--out", folder, "--json"]);
  const { confirmed, start, iterations } = found.json.claims[0].counterexample;
  expect([found.status, confirmed, iterations]).toEqual([1, true, 1]);
  expect(start.length).toBeLessThanOrEqual(2);
  expect((await fejer(["replay", folder])).status).toBe(1);
});

test("the path can be longer than 12 d_1, on a small case with round numbers", async () => {
  const conjectures = ["sum(j,1,k,norm(x(j+1)-x(j))) <= 12*d(1)"];
  const { claims } = await explore({ conjectures, seed: 2, cases: 4000, maxDimension: 2, maxConstraints: 2 });
  const { confirmed, instance, start, stepsize, iterations, failure } = claims[0].counterexample;
  expect(confirmed).toBe(true);
  expect(Math.max(start.length, instance.f.length + instance.g.length)).toBeLessThanOrEqual(2);
  expect(numbersIn([instance, stepsize]).filter(({ value }) => significantDigits(value) > 3)).toEqual([]);
  expect(iterations).toBe(failure.step);
});

test("a run is lengthened far beyond any that is drawn", async () => {
  const { claims } = await explore({ conjectures: ["k <= 3000"], seed: 1, cases: 100, maxDimension: 1 });
  expect(claims[0].counterexample.iterations).toBe(3000);
});

describe("the report says when the longest run was not enough", () => {
  const still = defineSolver({
    name: "still",
    promises: "feasible",
    solve({ start, iterations }, harness) {
      for (let k = 0; k < iterations; k++) harness.iterate(start);
      return "budget";
    },
  });
  const options = { solver: still, seed: 1, cases: 40, maxDimension: 1 };

  test("to refute a conjecture", async () => {
    const { search } = await explore({ ...options, conjectures: ["k / (k + 1e6) <= 1"] });
    expect(search.covered).toMatchObject({ steps: [expect.any(Number), 8192], stepLimit: 8192, dimension: [1, 1] });
  });

  test("to decide one", async () => {
    const { verdict, notes } = await explore({ ...options, conjectures: ["k <= 1e6"] });
    expect([verdict, notes]).toEqual(["inconclusive", [expect.stringContaining("The longest had 8192 steps")]]);
  });
});
