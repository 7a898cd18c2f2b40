/** The two forms in which an instance holds A. To compute with it, use `Problem.A`. */

/** Entry k is `values[k]`, in row `rows[k]` and column `columns[k]`, from 0. Repeated entries add. */
export interface SparseData {
  shape: [rows: number, columns: number];
  rows: number[];
  columns: number[];
  values: number[];
}

export type MatrixData = number[][] | SparseData;

export function isSparse(A: MatrixData): A is SparseData {
  return typeof A === "object" && A !== null && "shape" in A;
}

export function shapeOf(A: MatrixData): [rows: number, columns: number] {
  return isSparse(A) ? A.shape : [A.length, A[0].length];
}

/** A as a list of rows, which is A itself if it is one. It takes m · n numbers, so mind `LIMITS.entries`. */
export function denseRows(A: MatrixData): number[][] {
  if (!isSparse(A)) return A;
  const dense = Array.from({ length: A.shape[0] }, () => new Array<number>(A.shape[1]).fill(0));
  for (let k = 0; k < A.values.length; k++) dense[A.rows[k]][A.columns[k]] += A.values[k];
  return dense;
}

/** A in the same form, with a linear `change` made to each entry. */
export function mapEntries<Form extends MatrixData>(
  A: Form,
  change: (entry: number, row: number, column: number) => number,
): Form {
  const data: MatrixData = A;
  if (!isSparse(data)) return data.map((row, i) => row.map((entry, j) => change(entry, i, j))) as Form;
  return { ...data, values: data.values.map((entry, k) => change(entry, data.rows[k], data.columns[k])) } as Form;
}
