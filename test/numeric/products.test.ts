import fc from "fast-check";
import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import { expect, test } from "vitest";
import { drawn } from "../../generators/parts/draw.js";
import { Problem } from "../../src/geometry/problem.js";
import { denseRows } from "../../src/model/matrix-data.js";
import { eigenvalues } from "../../src/numeric/eigenvalues.js";
import { boundedSpectrum } from "../../src/numeric/lanczos.js";
import { DenseMatrix } from "../../src/numeric/matrix.js";
import { simdProduct } from "../../src/numeric/simd-product.js";
import { SparseMatrix } from "../../src/numeric/sparse-matrix.js";
import { singularValues } from "../../src/numeric/spectrum.js";
import { dot, range, toVector } from "../../src/numeric/vector.js";

/** Of many sizes and with all digits set, so that any change in the order of a sum shows. */
const awkward = (draw) => (draw.int(-1000, 1000) / 997) * 2 ** draw.int(-12, 12);

function drawSparse(draw, most, entry = awkward) {
  const shape = [draw.int(1, most), draw.int(1, most)];
  const count = draw.int(0, Math.ceil(shape[0] * shape[1] * draw.pick([0.02, 0.2, 2])));
  const [rows, columns] = shape.map((size) => draw.list(count, () => draw.int(0, size - 1)));
  return { shape, rows, columns, values: draw.list(count, () => entry(draw)) };
}

test("plain, SIMD and sparse products are the sums from left to right, bit for bit", () => {
  const scenes = drawn((draw) => {
    const data = drawSparse(draw, 40);
    const [y, x] = data.shape.map((size) => toVector(draw.list(size, () => awkward(draw))));
    return { data, x, y };
  });
  fc.assert(
    fc.property(scenes, ({ data, x, y }) => {
      const [[m, n], rows] = [data.shape, denseRows(data)];
      const image = toVector(rows.map((row) => dot(row, x)));
      const pulled = toVector(
        range(n).map((j) =>
          dot(
            rows.map((row) => row[j]),
            y,
          ),
        ),
      );
      for (const A of [new DenseMatrix(rows, n), new SparseMatrix(m, n, data)])
        expect([A.apply(x), A.applyTransposed(y)]).toEqual([image, pulled]);
      const outputs = [new Float64Array(m), new Float64Array(n)];
      // Undefined, and so a failure, if the kernel has not been built.
      simdProduct(rows.flat(), m, n, n, 1)(x, outputs[0]);
      simdProduct(rows.flat(), n, m, 1, n)(y, outputs[1]);
      expect(outputs).toEqual([image, pulled]);
    }),
    { seed: 1, numRuns: 100 },
  );
});

test("a matrix moves to SIMD once it has been used enough, and its products stay the same", () => {
  const A = new DenseMatrix(
    range(70).map((i) => range(50).map((j) => Math.sin(i * j + i))),
    50,
  );
  const x = toVector(range(50).map(Math.cos));
  const first = A.applyTransposed(A.apply(x));
  expect(A.simd).toBeUndefined();
  for (let k = 0; k < 200; k++) A.applyTransposed(A.apply(x));
  expect([typeof A.simd, typeof A.simdTransposed]).toEqual(["function", "function"]);
  expect(A.applyTransposed(A.apply(x))).toEqual(first);
});

test("a sparse congruence is the dense one", () => {
  const data = { shape: [2, 3], rows: [1, 0, 1, 0], columns: [2, 0, 0, 1], values: [2, -1, 3, 5] };
  const [sparse, dense] = [new Float64Array(9), new Float64Array(9)];
  new SparseMatrix(2, 3, data).addCongruence(toVector([1, 2, 3, 4]), sparse);
  new DenseMatrix(denseRows(data), 3).addCongruence(toVector([1, 2, 3, 4]), dense);
  expect(sparse).toEqual(dense);
  expect(sparse[8]).toBe(16);
});

test("eigenvalues agree with ml-matrix, with ties, zeros and graded entries", () => {
  const matrices = drawn((draw) => {
    const [n, unit] = [draw.int(1, 12), 2 ** draw.pick([-300, 0, 300])];
    const entry = draw.pick([
      () => awkward(draw),
      () => draw.pick([0, 0, 0, 1]),
      () => 1,
      () => 2 ** -draw.int(0, 600),
    ]);
    const half = draw.list(n, () => draw.list(n, entry));
    return { unit, matrix: half.map((row, i) => row.map((value, j) => (j <= i ? value : half[j][i]))) };
  });
  fc.assert(
    fc.property(matrices, ({ unit, matrix }) => {
      const theirs = new EigenvalueDecomposition(new Matrix(matrix), { assumeSymmetric: true }).realEigenvalues;
      const size = Math.max(...theirs.map(Math.abs));
      eigenvalues(matrix.map((row) => row.map((entry) => entry * unit))).forEach((value, i) => {
        expect(Math.abs(value / unit - theirs[i])).toBeLessThanOrEqual(1e-14 * size);
      });
    }),
    { seed: 1, numRuns: 500 },
  );
});

test("the bound on a norm is from above, and close", () => {
  const entries = [
    awkward,
    () => 1,
    (draw) => draw.pick([-1, 1]),
    (draw) => 1e90 * awkward(draw),
    (draw) => 1e-200 * awkward(draw),
  ];
  fc.assert(
    fc.property(
      drawn((draw) => drawSparse(draw, 60, draw.pick(entries))),
      (data) => {
        const [exact] = singularValues(denseRows(data));
        const [bound] = boundedSpectrum(new SparseMatrix(...data.shape, data));
        expect(bound).toBeGreaterThanOrEqual(exact * (1 - 1e-14));
        expect(bound).toBeLessThanOrEqual(exact * (1 + 1e-12));
      },
    ),
    { seed: 1, numRuns: 100 },
  );
});

test("the bound stays above the norm where Lanczos has not converged", () => {
  // Turned blocks whose norms crowd up to 1, so that neither the Ritz value nor the row sums give it.
  const n = 10_000;
  const size = (i) => Math.cos(Math.floor(i / 2) / n);
  const values = range(n).flatMap((i) => (i % 2 ? [0.8, -0.6] : [0.6, 0.8]).map((entry) => entry * size(i)));
  const rows = range(2 * n).map((k) => k >> 1);
  const { normA } = new Problem({
    A: { shape: [n, n], rows, columns: rows.map((i, k) => i - (i % 2) + (k % 2)), values },
  });
  expect(normA).toBeGreaterThan(1);
  expect(normA).toBeLessThan(1.001);
});

test("a box beside 100,000 columns is described without a normal for each bound", () => {
  const n = 100_000;
  const A = { shape: [n, n], rows: [n - 1], columns: [0], values: [-3] };
  const problem = new Problem({ A, X: { kind: "box", lower: new Array(n).fill(0), upper: new Array(n).fill(1) } });
  expect([problem.normA, problem.X.pieces().length]).toEqual([3, 2 * n]);
});

test.each([
  [{ rows: [2] }, "A.rows[0]: must be a whole number from 0 to 1, got 2 (indices count from 0)"],
  [{ columns: [0.5] }, "A.columns[0]: must be a whole number from 0 to 2, got 0.5"],
  [{ columns: [] }, "A.columns: expected 1 entry, got 0"],
  [{ values: [Number.NaN] }, "A.values[0]: expected a finite number, got NaN"],
  [{ shape: [2, 1e9] }, "A.shape[1]: must be a whole number from 1 to 1000000, got 1000000000"],
])("refuses a sparse A with %j", (change, message) => {
  expect(() => new Problem({ A: { shape: [2, 3], rows: [0], columns: [0], values: [1], ...change } })).toThrow(message);
});
