import type { LinearMap } from "./linear-map.js";
import type { Vector } from "./vector.js";

/** A row-major matrix for the inner loops; ml-matrix does the factorisations. */
export class DenseMatrix implements LinearMap {
  readonly rows: number;
  readonly columns: number;
  /** A plain array of doubles, which V8 indexes about a fifth faster than a Float64Array. */
  private readonly data: number[];

  constructor(rows: readonly ArrayLike<number>[], columns: number) {
    this.rows = rows.length;
    this.columns = columns;
    // Begun with a fraction, or a matrix of integers would be stored as another kind of array and split the loops' code.
    this.data = [0.5];
    this.data.pop();
    for (const row of rows) for (let j = 0; j < columns; j++) this.data.push(row[j]);
  }

  /**
   * out = M x. Four rows at a time, since one running sum alone would wait on each addition. Here and below, `| 0`
   * spares the compiler an overflow check on every index.
   */
  apply(x: Vector, out: Vector = new Float64Array(this.rows)): Vector {
    const { data, rows, columns } = this;
    let i = 0;
    for (; i + 3 < rows; i += 4) {
      const first = (i * columns) | 0;
      const second = (first + columns) | 0;
      const third = (second + columns) | 0;
      const fourth = (third + columns) | 0;
      let a = 0;
      let b = 0;
      let c = 0;
      let d = 0;
      for (let j = 0; j < columns; j = (j + 1) | 0) {
        const entry = x[j];
        a += data[(first + j) | 0] * entry;
        b += data[(second + j) | 0] * entry;
        c += data[(third + j) | 0] * entry;
        d += data[(fourth + j) | 0] * entry;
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
    let i = 0;
    for (; i + 3 < rows; i += 4) {
      const first = (i * columns) | 0;
      const second = (first + columns) | 0;
      const third = (second + columns) | 0;
      const fourth = (third + columns) | 0;
      const a = y[i];
      const b = y[i + 1];
      const c = y[i + 2];
      const d = y[i + 3];
      for (let j = 0; j < columns; j = (j + 1) | 0) {
        out[j] +=
          a * data[(first + j) | 0] +
          b * data[(second + j) | 0] +
          (c * data[(third + j) | 0] + d * data[(fourth + j) | 0]);
      }
    }
    for (; i < rows; i++) for (let j = 0; j < columns; j++) out[j] += y[i] * data[i * columns + j];
    return out;
  }

  get entries(): number {
    return this.data.length;
  }

  forEachInRow(row: number, visit: (entry: number, column: number) => void): void {
    const { data, columns } = this;
    for (let j = 0; j < columns; j++) if (data[row * columns + j] !== 0) visit(data[row * columns + j], j);
  }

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

  frobeniusNorm(): number {
    let sum = 0;
    for (const entry of this.data) sum += entry * entry;
    return Math.sqrt(sum);
  }
}
