import { InputError, showValue } from "../model/input-error.js";
import { LIMITS } from "../model/limits.js";
import { isSparse, type MatrixData, type SparseData } from "../model/matrix-data.js";
import { requireInteger, requireList, requireNumbers } from "../model/validate.js";
import type { LinearMap } from "../numeric/linear-map.js";
import { DenseMatrix } from "../numeric/matrix.js";
import { SparseMatrix } from "../numeric/sparse-matrix.js";

function compileDense(A: number[][]): LinearMap {
  const m = requireList(A, undefined, ["A"]).length;
  const n = m === 0 ? 0 : requireList(A[0], undefined, ["A", 0]).length;
  if (n === 0) throw new InputError(`needs at least one row and one column, got ${showValue(A)}`, ["A"]);
  if (Math.max(m, n) > LIMITS.dimension || m * n > LIMITS.entries) {
    const limit = `${LIMITS.dimension} rows or columns and ${LIMITS.entries} entries`;
    throw new InputError(`${m} × ${n} is beyond the limit of ${limit}; a sparse A may be larger`, ["A"]);
  }
  for (let i = 0; i < m; i++) requireNumbers(A[i], n, ["A", i]);
  return new DenseMatrix(A, n);
}

function requireIndices(A: SparseData, key: "rows" | "columns", count: number): void {
  const indices = requireList(A[key], A.values.length, ["A", key]);
  for (let k = 0; k < indices.length; k++) {
    const index = indices[k];
    if (Number.isInteger(index) && index >= 0 && index < count) continue;
    const hint = index === count ? " (indices count from 0)" : "";
    throw new InputError(`must be a whole number from 0 to ${count - 1}, got ${showValue(index)}${hint}`, [
      "A",
      key,
      k,
    ]);
  }
}

function compileSparse(A: SparseData): LinearMap {
  const [m, n] = Array.from(requireList(A.shape, 2, ["A", "shape"]), (count, i) =>
    requireInteger(count, 1, LIMITS.sparseDimension, ["A", "shape", i]),
  );
  const { length } = requireList(A.values, undefined, ["A", "values"]);
  if (length > LIMITS.sparseEntries) {
    throw new InputError(`${length} entries are more than the limit of ${LIMITS.sparseEntries}`, ["A", "values"]);
  }
  requireNumbers(A.values, length, ["A", "values"]);
  requireIndices(A, "rows", m);
  requireIndices(A, "columns", n);
  return new SparseMatrix(m, n, A);
}

export function compileOperator(A: MatrixData): LinearMap {
  return isSparse(A) ? compileSparse(A) : compileDense(A);
}
