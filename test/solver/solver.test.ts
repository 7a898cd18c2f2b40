import { Matrix } from "ml-matrix";
import { describe, expect, test } from "vitest";
import { InputError, iterate, solve } from "../../src/index.js";
import { ball, HALF_LINE, halfspace } from "../support.js";

function take(count, instance, options = {}) {
  const iterates = iterate(instance, options);
  return Array.from({ length: count }, () => iterates.next().value);
}
const close = (values) => values.map((value) => expect.closeTo(value, 13));

describe("steps worked by hand", () => {
  test("both sides, with Aᵀ and the projection", () => {
    // f = 5 − 1 with normal (3,4)/5. Ax = (11, 4), so g = 10 with normal (1,0), and Aᵀ of it is (1,2).
    // x − 0.1 (2.4, 3.2) − 0.1 (10, 20) = (1.76, 1.68), whose first entry the box lifts to 2.
    const X = { kind: "box", lower: [2, null], upper: [null, null] };
    const instance = {
      A: [
        [1, 2],
        [0, 1],
      ],
      X,
      f: [ball([0, 0], 1)],
      g: [halfspace([1, 0], 1)],
      start: [3, 4],
    };
    expect(take(1, instance, { stepsize: 0.1 })[0].x).toEqual(close([2, 1.68]));
  });

  test("the power 1/β and the modulus", () => {
    // f = 3 √16 = 12, so r = (12/6)² = 4.
    const instance = {
      A: [[1]],
      f: [halfspace([1], 0, { kind: "power", exponent: 0.5, scale: 3 })],
      beta: 0.5,
      L: 6,
      start: [16],
    };
    expect(take(1, instance, { stepsize: 0.25 })[0].x).toEqual([15]);
  });

  const three = { A: [[0, 0]], f: [halfspace([1, 0]), halfspace([0, 1]), halfspace([-1, 0], 9)], start: [8, 4] };
  test.each([
    [{ kind: "parallel" }, [8 - 4 / 3, 4 - 2 / 3]],
    [{ kind: "most-violated" }, [4, 4]],
    [{ kind: "most-violated", alpha: 0.5 }, [6, 3]],
    [{ kind: "most-violated", alpha: 0.51 }, [4, 4]],
  ])("%j", (control, x) => {
    expect(take(1, three, { control })[0].x).toEqual(close(x));
  });

  test("weights and stepsizes of the caller's own", () => {
    const steps = take(2, three, {
      control: { kind: "parallel" },
      weights: () => [0.5, 0.25, 0.25],
      stepsize: (k) => 1 / (k + 1),
    });
    expect(steps.map(({ x }) => x)).toEqual([close([6, 3.5]), close([5, 3.5 - 3.5 / 12])]);
  });

  test("the alternating scheme of Remark 3.3 takes g, then f", () => {
    const steps = take(
      3,
      { A: [[1]], f: [halfspace([1], 2)], g: [halfspace([1])], start: [8] },
      { control: { kind: "alternating" } },
    );
    expect(steps.map(({ x, I, J }) => [x[0], I, J])).toEqual([
      [4, [], [0]],
      [3, [0], []],
      [1.5, [], [0]],
    ]);
  });
});

describe("controls", () => {
  const five = { A: [[1]], f: Array(5).fill(halfspace([1])), g: Array(2).fill(halfspace([1])), start: [1] };
  const sets = (control, count, seed = 0) => take(count, five, { control, seed }).map(({ I }) => I.join(""));

  test("index sets", () => {
    expect(sets({ kind: "cyclic" }, 6)).toEqual(["0", "1", "2", "3", "4", "0"]);
    expect(sets({ kind: "blocks", size: 2 }, 4)).toEqual(["01", "23", "4", "01"]);
    expect(sets({ kind: "intermittent", s: 2 }, 3)).toEqual(["012", "34", "012"]);
    const shuffled = sets({ kind: "shuffled" }, 10);
    expect([shuffled.slice(0, 5).sort().join(""), shuffled.slice(5).sort().join("")]).toEqual(["01234", "01234"]);
    expect(shuffled.slice(0, 5)).not.toEqual(shuffled.slice(5));
    expect(sets({ kind: "stochastic" }, 20, 1)).toEqual(sets({ kind: "stochastic" }, 20, 1));
    expect(sets({ kind: "stochastic" }, 20, 1)).not.toEqual(sets({ kind: "stochastic" }, 20, 11));
  });

  test.each([
    ["cyclic", 1],
    ["stochastic", 1],
    ["shuffled", 1],
    ["parallel", 5],
    ["most-violated", 5],
  ])("%s evaluates %i of 5 constraints a step", (kind, each) => {
    let calls = 0;
    const value = () => {
      calls++;
      return -1;
    };
    const steps = take(
      10,
      { A: [[1]], f: Array(5).fill({ value, subgradient: () => [1] }), L: 1 },
      { control: { kind } },
    );
    expect([calls, steps[9].evaluations]).toEqual([10 * each, 10 * each]);
  });
});

test("each iterate is a fresh object, and the caller's data is left alone", () => {
  const instance = structuredClone(HALF_LINE);
  const iterates = iterate(instance, { control: { kind: "cyclic" } });
  const first = iterates.next().value;
  first.x[0] = first.I[0] = first.mu[0] = 99;
  expect(iterates.next().value).toMatchObject({ k: 2, x: [0.25], I: [0], mu: [1] });
  expect(instance).toEqual(HALF_LINE);
});

test.each([
  [
    { stepsize: 0.25 },
    "stepsize: 0.25 is out of range: (3.3) needs 0 < stepsize < 1/max(1, ‖A‖²) = 0.25, where ‖A‖ = 2",
  ],
  [{ stepsize: 0 }, "0 is out of range"],
  [{ stepsize: Number.NaN }, "NaN is out of range"],
  [{ stepsize: (k) => k / 10 }, "stepsize(3): 0.3 is out of range"],
  [{ control: { kind: "most-violated", alpha: 0 } }, "control.alpha: must be in (0, 1], got 0"],
  [{ control: { kind: "intermittent", s: 1.5 } }, "control.s: must be a whole number of at least 1, got 1.5"],
  [{ control: { kind: "ciclic" } }, 'did you mean "cyclic"?'],
  [{ weights: () => [0.9] }, "expected 1 positive numbers that sum to 1, got [0.9]"],
  [{ start: [1, 2] }, "start: expected 1 entry, got 2"],
  [{ iterations: -1 }, "iterations: must be a whole number of at least 0, got -1"],
])("refuses %o", (options, message) => {
  const attempt = () => solve({ ...HALF_LINE, A: [[2]] }, options);
  expect(attempt).toThrow(InputError);
  expect(attempt).toThrow(message);
});

describe("solve", () => {
  test("stops at the first feasible iterate, and counts steps", () => {
    expect(solve(HALF_LINE, { tolerance: 1 / 8 })).toMatchObject({
      status: "feasible",
      iterations: 3,
      x: [1 / 8],
      violation: 1 / 8,
    });
    expect(solve(HALF_LINE, { tolerance: 1 / 8, iterations: 2 })).toMatchObject({
      status: "budget",
      iterations: 2,
      worst: [{ side: "f", index: 0, value: 1 / 4 }],
    });
    expect(solve(HALF_LINE, { start: [-1] })).toMatchObject({ status: "feasible", iterations: 0 });
  });

  test("a start outside X is not feasible", () => {
    expect(solve({ A: [[1]], X: { kind: "box", lower: [0], upper: [1] }, start: [5] })).toMatchObject({
      iterations: 1,
      x: [1],
    });
  });

  test("takes an ml-matrix Matrix and callbacks", () => {
    const root = { value: ([y]) => Math.sqrt(Math.abs(y - 6)) - 1, subgradient: ([y]) => [y - 6] };
    const { status, x } = solve(
      { A: new Matrix([[1, 1]]), g: [root], beta: 0.5, L: 1, start: [0, 0] },
      { tolerance: 0.01 },
    );
    expect(status).toBe("feasible");
    expect(x[0] + x[1]).toBeGreaterThan(4.97);
  });

  test("proves inconsistency, and names the worst constraints", () => {
    const result = solve({ A: [[2]], f: [halfspace([1], -1)], g: [halfspace([-1], -4)] }, { iterations: 100 });
    expect(result).toMatchObject({ status: "inconsistent", diagnosis: expect.stringContaining("is inconsistent") });
    expect(result.worst.map(({ side }) => side)).toEqual(["f", "g"]);
  });

  test("where it can prove nothing, it tells a stall from slow progress", () => {
    const atMost = (sign, bound) => ({ value: ([x]) => sign * x - bound, subgradient: () => [sign] });
    expect(solve({ A: [[1]], f: [atMost(1, -1), atMost(-1, -1)], L: 1 }, { iterations: 2000 }).diagnosis).toContain(
      "looks inconsistent",
    );
    expect(solve({ A: [[1]], f: [atMost(1, -1)], L: 1000 }, { iterations: 2000 }).status).toBe("budget");
  });

  test("warns of a modulus that sampling refutes, with the two points", () => {
    expect(solve({ ...HALF_LINE, L: 0.9 }).warning).toMatch(
      /L = 0.9 are refuted by a = \[.*\], where f\[0\] = .*, and b = /,
    );
    expect(solve({ ...HALF_LINE, L: 1 }).warning).toBeUndefined();
  });

  test("rank-one A, zero A and duplicate constraints are solved", () => {
    const ones = Array(56).fill(Array(56).fill(1));
    expect(solve({ A: ones, g: Array(3).fill(halfspace(ones[0], -1)) }).status).toBe("feasible");
    expect(solve({ A: [[0]], f: [halfspace([1], -1)], g: [ball([0], 1)] }).status).toBe("feasible");
  });
});
