import { eigenvaluesOfTriangle, unitOf } from "./eigenvalues.js";
import { boundedSpectrum } from "./lanczos.js";
import type { LinearMap } from "./linear-map.js";
import { DenseMatrix } from "./matrix.js";
import { doubles, range } from "./vector.js";

/** Beyond this many rows and columns, the whole spectrum costs more than the Lanczos process. */
const LARGEST_EXACT = 256;

/** Whether `spectrumOf` gives every singular value, and not only a sketch. */
export function hasExactSpectrum({ rows, columns, entries }: LinearMap): boolean {
  return Math.min(rows, columns) <= LARGEST_EXACT && rows * columns <= Math.max(entries, 2 ** 18);
}

/** The rows of A, or its columns if those are fewer. */
export function shorterSide(A: LinearMap): number[][] {
  const wide = A.rows <= A.columns;
  const vectors = range(Math.min(A.rows, A.columns)).map(() => doubles(Math.max(A.rows, A.columns)));
  for (let i = 0; i < A.rows; i++)
    A.forEachInRow(i, (entry, j) => {
      vectors[wide ? i : j][wide ? j : i] = entry;
    });
  return vectors;
}

/**
 * Singular values, descending, from the smaller Gram matrix: ml-matrix's SVD does not end on some matrices of rank 1.
 * The largest is accurate to rounding; those below about 1e-7 of it are noise. A matrix that is small enough is written
 * out, so the dense and sparse forms agree. For a large matrix, see `boundedSpectrum`.
 */
export function spectrumOf(A: LinearMap): number[] {
  if (!hasExactSpectrum(A)) return boundedSpectrum(A);
  const vectors = shorterSide(A);
  const unit = unitOf(vectors) || 1;
  const gram = vectors.map((vector, i) => {
    for (let j = 0; j < vector.length; j++) vector[j] /= unit;
    const products = doubles(i + 1);
    for (let k = 0; k <= i; k++) {
      const other = vectors[k];
      let sum = 0;
      for (let j = 0; j < vector.length; j++) sum += vector[j] * other[j];
      products[k] = sum;
    }
    return products;
  });
  return eigenvaluesOfTriangle(gram)
    .map((square) => unit * Math.sqrt(Math.max(0, square)))
    .reverse();
}

export function singularValues(rows: readonly ArrayLike<number>[]): number[] {
  return spectrumOf(new DenseMatrix(rows, rows[0].length));
}

/** Singular values below this share of the largest cannot be told from zero by `spectrumOf`. */
export const RANK_THRESHOLD = 2 ** -22;
