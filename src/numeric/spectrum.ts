import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import { DenseMatrix } from "./matrix.js";
import { randomDirection, seededRandom } from "./random.js";
import { relativeError } from "./rounding.js";
import { addScaled, dot, norm, normalize, range } from "./vector.js";

/** Eigenvalues of a symmetric matrix, ascending. */
export function eigenvalues(symmetric: readonly ArrayLike<number>[]): number[] {
  if (symmetric.length === 1) return [symmetric[0][0]];
  return new EigenvalueDecomposition(new Matrix(symmetric as number[][]), { assumeSymmetric: true }).realEigenvalues;
}

/** Beyond this many rows and columns, the whole spectrum would take seconds to minutes. */
const LARGEST_EXACT = 256;

/**
 * Ritz values of AᵀA from the Lanczos process with full reorthogonalisation. Unlike the power method it is not slowed
 * by close singular values: with LARGEST_EXACT steps the largest is good to about 1e-4 at the very worst, and to
 * rounding for any but a contrived spectrum.
 */
function ritzValues(A: DenseMatrix): number[] {
  const basis = [randomDirection(seededRandom("lanczos", 0), A.columns)];
  const tridiagonal: number[][] = [];
  for (let k = 0, coupling = 0; ; k++) {
    const next = A.applyTransposed(A.apply(basis[k]));
    const diagonal = dot(next, basis[k]);
    tridiagonal.push(range(k + 1).map((j) => (j === k ? diagonal : j === k - 1 ? coupling : 0)));
    const before = norm(next);
    for (let pass = 0; pass < 2; pass++) for (const earlier of basis) addScaled(next, -dot(next, earlier), earlier);
    coupling = norm(next);
    if (k + 1 === LARGEST_EXACT || coupling <= relativeError(A.columns) * before) break;
    basis.push(normalize(next));
  }
  return eigenvalues(tridiagonal.map((row, i) => tridiagonal.map((other, j) => (j <= i ? row[j] : other[i]))));
}

/**
 * Singular values, descending, from the smaller Gram matrix: ml-matrix's SVD does not end on some matrices of rank 1.
 * The largest is accurate to rounding; those below about 1e-7 of it are noise. For a large matrix the
 * others are only a sketch of the spectrum.
 */
export function singularValues(rows: readonly ArrayLike<number>[]): number[] {
  const m = rows.length;
  const n = rows[0].length;
  let largest = 0;
  for (const row of rows) for (let j = 0; j < n; j++) largest = Math.max(largest, Math.abs(row[j]));
  const size = Math.min(m, n);
  if (largest === 0) return new Array<number>(size).fill(0);
  // A power of two, so that scaling is exact.
  const unit = 2 ** Math.round(Math.log2(largest));
  const roots = (squares: number[]): number[] => squares.map((value) => unit * Math.sqrt(Math.max(0, value))).reverse();
  if (size > LARGEST_EXACT)
    return roots(
      ritzValues(
        new DenseMatrix(
          rows.map((row) => Array.from(row, (entry) => entry / unit)),
          n,
        ),
      ),
    );
  const vectors: number[][] = [];
  for (let i = 0; i < size; i++) {
    const vector: number[] = [];
    for (let j = 0; j < Math.max(m, n); j++) vector.push((m <= n ? rows[i][j] : rows[j][i]) / unit);
    vectors.push(vector);
  }
  const gram = vectors.map(() => new Array<number>(size).fill(0));
  for (let i = 0; i < size; i++) {
    for (let k = 0; k <= i; k++) {
      let sum = 0;
      for (let j = 0; j < vectors[i].length; j++) sum += vectors[i][j] * vectors[k][j];
      gram[i][k] = sum;
      gram[k][i] = sum;
    }
  }
  return roots(eigenvalues(gram));
}

/** Singular values below this share of the largest cannot be told from zero by `singularValues`. */
export const RANK_THRESHOLD = 2 ** -22;
