import { UNIT_ROUNDOFF } from "./rounding.js";

/** Every case needs a spectrum. ml-matrix always finds the eigenvectors too, which takes several times as long. */

/** QL sweeps with Wilkinson's shift converge cubically, and take two or three for each eigenvalue. */
const MOST_SWEEPS = 64;

/**
 * Eigenvalues, ascending, of the tridiagonal matrix in which `beside[i]` joins `diagonal[i]` to the next. Its norm must
 * be moderate, since entries are squared. Both lists are overwritten.
 */
export function tridiagonalEigenvalues(diagonal: number[], beside: number[]): number[] {
  const n = diagonal.length;
  beside[n - 1] = 0;
  let negligible = 0;
  for (let i = 0; i < n; i++) negligible = Math.max(negligible, Math.abs(diagonal[i]) + Math.abs(beside[i]));
  negligible *= UNIT_ROUNDOFF;
  for (let first = 0; first < n; first++) {
    for (let sweep = 0; sweep < MOST_SWEEPS && Math.abs(beside[first]) > negligible; sweep++) {
      let last = first + 1;
      while (Math.abs(beside[last]) > negligible) last++;
      const half = (diagonal[first + 1] - diagonal[first]) / (2 * beside[first]);
      const shift = diagonal[first] - beside[first] / (half + (half < 0 ? -1 : 1) * Math.sqrt(half * half + 1));
      // Plane rotations chase the bulge that the shift makes from the last row to the first.
      let pivot = diagonal[last] - shift;
      let sine = 1;
      let cosine = 1;
      let carried = 0;
      for (let i = last - 1; i >= first; i--) {
        const bulge = sine * beside[i];
        const coupling = cosine * beside[i];
        const length = Math.sqrt(bulge * bulge + pivot * pivot);
        beside[i + 1] = length;
        sine = length > 0 ? bulge / length : 0;
        cosine = length > 0 ? pivot / length : 1;
        const below = diagonal[i + 1] - carried;
        const turned = (diagonal[i] - below) * sine + 2 * cosine * coupling;
        carried = sine * turned;
        diagonal[i + 1] = below + carried;
        pivot = cosine * turned - coupling;
      }
      diagonal[first] -= carried;
      beside[first] = pivot;
      beside[last] = 0;
    }
  }
  return diagonal.sort((a, b) => a - b);
}

/** Eigenvalues, ascending, of a symmetric matrix of moderate norm, from the rows of its lower triangle, which it overwrites. */
export function eigenvaluesOfTriangle(lower: number[][]): number[] {
  const n = lower.length;
  const diagonal = new Array<number>(n).fill(0.5);
  const beside = diagonal.slice();
  const image = diagonal.slice();
  for (let k = n - 1; k > 0; k--) {
    // The Householder reflection in v clears row k but for the entry beside the diagonal.
    const v = lower[k];
    let rest = 0;
    for (let j = 0; j < k - 1; j++) rest += v[j] * v[j];
    diagonal[k] = v[k];
    beside[k - 1] = v[k - 1];
    if (rest < 1e-200) continue;
    const length = (v[k - 1] < 0 ? -1 : 1) * Math.sqrt(rest + v[k - 1] * v[k - 1]);
    beside[k - 1] = -length;
    v[k - 1] += length;
    const halfSquare = length * v[k - 1];
    for (let i = 0; i < k; i++) {
      const row = lower[i];
      const entry = v[i];
      let sum = row[i] * entry;
      for (let j = 0; j < i; j++) {
        sum += row[j] * v[j];
        image[j] += row[j] * entry;
      }
      image[i] = sum;
    }
    let along = 0;
    for (let i = 0; i < k; i++) along += image[i] * v[i];
    for (let i = 0; i < k; i++) image[i] = (image[i] - (along / (2 * halfSquare)) * v[i]) / halfSquare;
    for (let i = 0; i < k; i++) {
      const row = lower[i];
      const a = v[i];
      const b = image[i];
      for (let j = 0; j <= i; j++) row[j] -= a * image[j] + b * v[j];
    }
  }
  diagonal[0] = lower[0][0];
  return tridiagonalEigenvalues(diagonal, beside);
}

/** The power of two nearest the largest entry, by which scaling is exact; 0 for a zero matrix. */
export function unitOf(rows: readonly ArrayLike<number>[]): number {
  let largest = 0;
  for (const row of rows) for (let j = 0; j < row.length; j++) largest = Math.max(largest, Math.abs(row[j]));
  return 2 ** Math.round(Math.log2(largest));
}

/** Eigenvalues of a symmetric matrix, ascending. */
export function eigenvalues(symmetric: readonly ArrayLike<number>[]): number[] {
  const unit = unitOf(symmetric) || 1;
  const lower = symmetric.map((row, i) => {
    const scaled: number[] = [];
    for (let j = 0; j <= i; j++) scaled.push(row[j] / unit);
    return scaled;
  });
  return eigenvaluesOfTriangle(lower).map((value) => unit * value);
}
