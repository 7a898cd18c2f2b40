import { describe, expect, test } from "vitest";
import { evidenceAgainstUniform, meanLowerBound, proportionLowerBound } from "../../src/numeric/confidence.js";
import { roundUpToDigits, showNumber, significantDigits } from "../../src/numeric/digits.js";
import { DenseMatrix } from "../../src/numeric/matrix.js";
import { precise } from "../../src/numeric/precise.js";
import { childSeed, randomIndex, seededRandom } from "../../src/numeric/random.js";
import { singularValues } from "../../src/numeric/spectrum.js";
import { normalize, range, toVector } from "../../src/numeric/vector.js";
import { vector } from "../support.js";

const matrix = (m, n, entry) => range(m).map((i) => range(n).map((j) => entry(i, j)));

describe("the norm of A", () => {
  test.each([
    ["all ones, on which ml-matrix's SVD hangs", matrix(56, 56, () => 1), 56],
    ["zero", matrix(3, 2, () => 0), 0],
    [
      "not symmetric",
      [
        [1, 1],
        [0, 1],
      ],
      (1 + Math.sqrt(5)) / 2,
    ],
    ["tiny", [[3e-90, 4e-90]], 5e-90],
    ["huge", [[3e90], [4e90]], 5e90],
    ["large, of rank 1", matrix(300, 310, () => 1), Math.sqrt(300 * 310)],
    ["large, with close singular values", matrix(260, 260, (i, j) => (i === j ? 1 - 1e-3 * i : 0)), 1],
  ])("%s", (_, A, norm) => {
    expect(Math.abs(singularValues(A)[0] - norm)).toBeLessThanOrEqual(1e-13 * norm);
  });
});

test("products with a matrix agree with the definition, whatever rows are left over from the unrolled loop", () => {
  for (const m of range(10).slice(1)) {
    const A = matrix(m, 3, (i, j) => i * i - 2 * j);
    const dense = new DenseMatrix(A, 3);
    expect([...dense.apply(vector(1, -2, 5))]).toEqual(A.map(([a, b, c]) => a - 2 * b + 5 * c));
    expect([...dense.applyTransposed(toVector(range(m)))]).toEqual(
      range(3).map((j) => A.reduce((sum, row, i) => sum + i * row[j], 0)),
    );
  }
});

test("normalize copes with zero and with squares that underflow", () => {
  expect([...normalize(vector(0, 0))]).toEqual([1, 0]);
  expect([...normalize(vector(0, -1e-200))]).toEqual([0, -1]);
});

test("precise takes a double exactly", () => {
  expect(precise(0.1).toString()).toBe("0.1000000000000000055511151231257827021181583404541015625");
  expect(precise(-(2 ** 70)).toFixed()).toBe("-1180591620717411303424");
  expect(precise(Number.MIN_VALUE).toPrecision(8)).toBe("4.9406565e-324");
});

test("digits", () => {
  expect([0, 1200, 0.0305, 1 / 3].map(significantDigits)).toEqual([0, 2, 3, 16]);
  expect([0.301, 0.3, 999.5].map((value) => roundUpToDigits(value, 2))).toEqual([0.31, 0.3, 1000]);
  expect([1234.5678, 1.5e-7, Number.NaN].map((value) => showNumber(value))).toEqual(["1234.57", "1.5e-7", "NaN"]);
});

test("seeds give distinct streams and distinct cases", () => {
  expect(seededRandom("a", 1)()).not.toBe(seededRandom("a", 11)());
  expect(new Set(range(100_000).map((index) => childSeed(7, index))).size).toBe(100_000);
  expect(childSeed(1, 0)).not.toBe(childSeed(1 + 2 ** 32, 0));
});

describe("confidence bounds keep their level", () => {
  const rate = (trials, falseAlarm) => range(trials).filter(falseAlarm).length / trials;

  test("a proportion", () => {
    expect(proportionLowerBound(64, 64, 2 ** -32)).toBeCloseTo(Math.SQRT1_2, 10);
    const random = seededRandom("test", 1);
    expect(
      rate(2000, () => proportionLowerBound(range(30).filter(() => random() < 0.3).length, 30, 0.05) > 0.3),
    ).toBeLessThan(0.05);
  });

  test("a mean with a heavy tail", () => {
    const random = seededRandom("test", 2);
    const bounds = range(2000).map(() =>
      meanLowerBound(
        range(64).map(() => (1 - random()) ** -0.5),
        0.05,
      ),
    );
    expect(bounds.filter((bound) => bound > 2).length / 2000).toBeLessThan(0.05);
    expect(Math.min(...bounds)).toBeGreaterThan(0.9);
  });

  test("uniformity, even watched at every draw, while a bias is found", () => {
    const random = seededRandom("test", 3);
    const zeros = range(400).fill(0);
    expect(
      rate(
        500,
        () =>
          evidenceAgainstUniform(
            zeros.map(() => randomIndex(random, 3)),
            zeros,
            3,
          ) > Math.log(20),
      ),
    ).toBeLessThan(0.05);
    expect(
      evidenceAgainstUniform(
        zeros.map(() => Math.round(2 * random())),
        zeros,
        3,
      ),
    ).toBeGreaterThan(10);
  });
});
