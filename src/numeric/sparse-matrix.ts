import type { LinearMap } from "./linear-map.js";
import { norm, type Vector } from "./vector.js";

/** A stable counting sort of `order` by `keys`, which are below `count`. */
function sortedBy(keys: ArrayLike<number>, count: number, order: Int32Array): Int32Array {
  const next = new Int32Array(count + 1);
  for (let k = 0; k < keys.length; k++) next[keys[k] + 1]++;
  for (let key = 0; key < count; key++) next[key + 1] += next[key];
  const sorted = new Int32Array(order.length);
  for (let k = 0; k < order.length; k++) sorted[next[keys[order[k]]]++] = order[k];
  return sorted;
}

/** Compressed rows. Its products sum in the order that `DenseMatrix` does, so the two agree bit for bit. */
export class SparseMatrix implements LinearMap {
  /** Row i is at the positions from `starts[i]` up to `starts[i + 1]`. */
  private readonly starts: Int32Array;
  private readonly columnAt: Int32Array;
  private readonly values: Float64Array;

  /** From entries in any order. Repeated ones add. */
  constructor(
    readonly rows: number,
    readonly columns: number,
    given: { rows: ArrayLike<number>; columns: ArrayLike<number>; values: ArrayLike<number> },
  ) {
    const { length } = given.values;
    let order: Int32Array = new Int32Array(length);
    let ordered = true;
    for (let k = 0; k < length; k++) {
      order[k] = k;
      if (k > 0 && (given.rows[k] - given.rows[k - 1] || given.columns[k] - given.columns[k - 1]) < 0) ordered = false;
    }
    if (!ordered) order = sortedBy(given.rows, rows, sortedBy(given.columns, columns, order));
    const [starts, columnAt, values] = [new Int32Array(rows + 1), new Int32Array(length), new Float64Array(length)];
    let stored = 0;
    for (let i = 0, k = 0; i < rows; i++) {
      for (; k < length && given.rows[order[k]] === i; k++) {
        const column = given.columns[order[k]];
        if (stored === starts[i] || columnAt[stored - 1] !== column) columnAt[stored++] = column;
        values[stored - 1] += given.values[order[k]];
      }
      starts[i + 1] = stored;
    }
    this.starts = starts;
    this.columnAt = columnAt;
    this.values = values;
  }

  get entries(): number {
    return this.starts[this.rows];
  }

  apply(x: Vector, out: Vector = new Float64Array(this.rows)): Vector {
    const { starts, columnAt, values, rows } = this;
    for (let i = 0, k = 0; i < rows; i++) {
      let sum = 0;
      for (const end = starts[i + 1]; k < end; k++) sum += values[k] * x[columnAt[k]];
      out[i] = sum;
    }
    return out;
  }

  applyTransposed(y: Vector, out: Vector = new Float64Array(this.columns)): Vector {
    const { starts, columnAt, values, rows } = this;
    out.fill(0);
    for (let i = 0; i < rows; i++) {
      const factor = y[i];
      if (factor === 0) continue;
      for (let k = starts[i], end = starts[i + 1]; k < end; k++) out[columnAt[k]] += factor * values[k];
    }
    return out;
  }

  forEachInRow(row: number, visit: (entry: number, column: number) => void): void {
    const { starts, columnAt, values } = this;
    for (let k = starts[row]; k < starts[row + 1]; k++) if (values[k] !== 0) visit(values[k], columnAt[k]);
  }

  addCongruence(S: Float64Array, out: Float64Array): void {
    const { starts, columnAt, values, rows, columns } = this;
    const mixed = new Float64Array(columns);
    for (let a = 0; a < rows; a++) {
      this.applyTransposed(S.subarray(a * rows, (a + 1) * rows), mixed);
      for (let k = starts[a]; k < starts[a + 1]; k++)
        for (let j = 0; j < columns; j++) out[columnAt[k] * columns + j] += values[k] * mixed[j];
    }
  }

  frobeniusNorm(): number {
    return norm(this.values);
  }
}
