import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import { UNIT_ROUNDOFF } from "./rounding.js";
import { addScaled, dot, norm, setScaled, type Vector } from "./vector.js";

/** A row-major matrix for the inner loops; ml-matrix does the factorisations. */
export class DenseMatrix {
  readonly rows: number;
  readonly columns: number;
  private readonly data: Float64Array;

  constructor(rows: readonly ArrayLike<number>[], columns: number) {
    this.rows = rows.length;
    this.columns = columns;
    this.data = new Float64Array(rows.length * columns);
    for (let i = 0; i < rows.length; i++) for (let j = 0; j < columns; j++) this.data[i * columns + j] = rows[i][j];
  }

  /** out = M x. Four rows at a time: one running sum alone would wait on each addition. */
  apply(x: Vector, out: Vector = new Float64Array(this.rows)): Vector {
    const { data, rows, columns } = this;
    let i = 0;
    for (; i + 3 < rows; i += 4) {
      const first = i * columns;
      const second = first + columns;
      const third = second + columns;
      const fourth = third + columns;
      let a = 0;
      let b = 0;
      let c = 0;
      let d = 0;
      for (let j = 0; j < columns; j++) {
        const entry = x[j];
        a += data[first + j] * entry;
        b += data[second + j] * entry;
        c += data[third + j] * entry;
        d += data[fourth + j] * entry;
      }
      out[i] = a;
      out[i + 1] = b;
      out[i + 2] = c;
      out[i + 3] = d;
    }
    for (; i < rows; i++) {
      let sum = 0;
      for (let j = 0; j < columns; j++) sum += data[i * columns + j] * x[j];
      out[i] = sum;
    }
    return out;
  }

  /** out = Mᵀ y */
  applyTransposed(y: Vector, out: Vector = new Float64Array(this.columns)): Vector {
    const { data, rows, columns } = this;
    for (let j = 0; j < columns; j++) out[j] = 0;
    for (let i = 0; i < rows; i++) {
      const weight = y[i];
      if (weight !== 0) for (let j = 0; j < columns; j++) out[j] += weight * data[i * columns + j];
    }
    return out;
  }

  /** out += Mᵀ S M, for square row-major S and out. */
  addCongruence(S: Float64Array, out: Float64Array): void {
    const { data, rows, columns } = this;
    for (let a = 0; a < rows; a++) {
      for (let b = 0; b < rows; b++) {
        const entry = S[a * rows + b];
        for (let i = 0; entry !== 0 && i < columns; i++) {
          const factor = entry * data[a * columns + i];
          for (let j = 0; j < columns; j++) out[i * columns + j] += factor * data[b * columns + j];
        }
      }
    }
  }

  row(index: number): Vector {
    return this.data.slice(index * this.columns, (index + 1) * this.columns);
  }

  frobeniusNorm(): number {
    return norm(this.data);
  }
}

/** Eigenvalues of a symmetric matrix, ascending. */
export function eigenvalues(symmetric: readonly ArrayLike<number>[]): number[] {
  if (symmetric.length === 1) return [symmetric[0][0]];
  return new EigenvalueDecomposition(new Matrix(symmetric as number[][]), { assumeSymmetric: true }).realEigenvalues;
}

/**
 * Singular values, descending, from the smaller Gram matrix: ml-matrix's SVD does not end on some matrices of rank 1.
 * The largest is accurate to rounding; those below about 1e-7 of it are noise.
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
  return eigenvalues(gram)
    .map((value) => unit * Math.sqrt(Math.max(0, value)))
    .reverse();
}

/** Singular values below this share of the largest cannot be told from zero by `singularValues`. */
export const RANK_THRESHOLD = 2 ** -22;

export interface Span {
  /** Orthonormal. */
  basis: Vector[];
  /** For each vector given, its coordinates in the basis as it stood after that vector. */
  coordinates: number[][];
  /** Which of the vectors given added a dimension. */
  independent: number[];
}

/** Gram–Schmidt, twice over for each vector. One whose remainder is rounding noise adds nothing. */
export function span(vectors: readonly Vector[]): Span {
  const result: Span = { basis: [], coordinates: [], independent: [] };
  vectors.forEach((vector, index) => {
    const rest = vector.slice();
    const coordinates = result.basis.map(() => 0);
    for (let pass = 0; pass < 2; pass++) {
      result.basis.forEach((direction, j) => {
        const along = dot(direction, rest);
        coordinates[j] += along;
        addScaled(rest, -along, direction);
      });
    }
    const length = norm(rest);
    if (length > 256 * vector.length * UNIT_ROUNDOFF * norm(vector)) {
      setScaled(rest, 1 / length, rest);
      result.basis.push(rest);
      result.independent.push(index);
      coordinates.push(length);
    }
    result.coordinates.push(coordinates);
  });
  return result;
}

/** Coordinates of the shortest x with ⟨vectors[i], x⟩ = values[i] for each independent i. */
export function solveInSpan({ coordinates, independent }: Span, values: ArrayLike<number>): number[] {
  const solution: number[] = [];
  independent.forEach((index, j) => {
    let rest = values[index];
    for (let k = 0; k < j; k++) rest -= coordinates[index][k] * solution[k];
    solution.push(rest / coordinates[index][j]);
  });
  return solution;
}
