/** NumPy's .npz, a zip archive of .npy files, and the sparse matrices that SciPy keeps in one. */

import { showValue } from "../../model/input-error.js";
import type { BinaryFile, ByteReader } from "./bytes.js";
import { readNpy, readNpyHeader } from "./npy.js";
import { type DenseArray, expandStarts, listOf, type StoredArray, sizeOf, type Triplets } from "./stored-array.js";
import { zipMembers } from "./zip.js";

/** The arrays of a sparse matrix. The caller has checked the data and the shape, which limit all the others. */
interface Parts {
  shape: number[];
  data: DenseArray;
  list(name: string, longest: number): number[];
  has(name: string): boolean;
}

/** The outer and inner index of each entry. Row, column or block row i runs from `indptr[i]` to `indptr[i + 1]`. */
function compressed({ list }: Parts, lines: number, stored: number): [number[], number[]] | undefined {
  const starts = list("indptr", lines + 1);
  const outer = starts.length === lines + 1 ? expandStarts(starts, stored) : undefined;
  const inner = list("indices", stored);
  if (outer === undefined || inner.length < outer.length) return undefined;
  inner.length = outer.length;
  return [outer, inner];
}

function byLines(parts: Parts, axis: 0 | 1): Triplets | undefined {
  const values = listOf(parts.data);
  const indices = compressed(parts, parts.shape[axis], values.length);
  if (indices === undefined) return undefined;
  values.length = indices[0].length;
  return { rows: indices[axis], columns: indices[1 - axis], values };
}

function byCoordinates({ data, list, has }: Parts): Triplets {
  const values = listOf(data);
  if (!has("coords")) return { rows: list("row", values.length), columns: list("col", values.length), values };
  const coordinates = list("coords", 2 * values.length);
  return { rows: coordinates.slice(0, values.length), columns: coordinates.slice(values.length), values };
}

/** The non-zero entries of `data`, each where `place` puts its indices. */
function placed(data: DenseArray, place: (indices: number[]) => [number, number] | undefined): Triplets {
  const triplets: Triplets = { rows: [], columns: [], values: [] };
  const { shape, byColumn } = data;
  const strides = shape.map((_, axis) => sizeOf(byColumn ? shape.slice(0, axis) : shape.slice(axis + 1)));
  for (const [k, value] of listOf(data).entries()) {
    const at = value === 0 ? undefined : place(strides.map((stride, axis) => Math.floor(k / stride) % shape[axis]));
    if (at === undefined) continue;
    triplets.rows.push(at[0]);
    triplets.columns.push(at[1]);
    triplets.values.push(value);
  }
  return triplets;
}

function byBlocks(parts: Parts): Triplets | undefined {
  const [blocks, height, width] = parts.data.shape;
  const areBlocks = parts.data.shape.length === 3 && width > 0 && height > 0;
  const [rows, columns] = (areBlocks && compressed(parts, parts.shape[0] / height, blocks)) || [];
  if (rows === undefined || columns === undefined) return undefined;
  return placed(parts.data, ([k, i, j]) =>
    k < rows.length ? [rows[k] * height + i, columns[k] * width + j] : undefined,
  );
}

function byDiagonals({ shape: [m, n], data, list }: Parts): Triplets | undefined {
  const offsets = list("offsets", m + n);
  if (data.shape.length !== 2 || offsets.length !== data.shape[0]) return undefined;
  return placed(data, ([k, j]) =>
    j < n && j - offsets[k] >= 0 && j - offsets[k] < m ? [j - offsets[k], j] : undefined,
  );
}

const SPARSE_FORMS: ReadonlyMap<string, (parts: Parts) => Triplets | undefined> = new Map([
  ["csr", (parts: Parts) => byLines(parts, 0)],
  ["csc", (parts: Parts) => byLines(parts, 1)],
  ["coo", byCoordinates],
  ["bsr", byBlocks],
  ["dia", byDiagonals],
]);

/** The three letters in the member `format`, if it is text: other archives may use that name too. */
function sparseFormOf(reader: ByteReader | undefined): string | undefined {
  if (reader === undefined || !/^.[SU]3$/.test(readNpyHeader(reader).type)) return undefined;
  const bytes = reader.read(Math.min(12, reader.length - reader.position));
  return bytes.toString("latin1").replaceAll("\0", "");
}

function sparseMatrix(file: BinaryFile, form: string, arrays: ReadonlyMap<string, StoredArray>): StoredArray {
  const data = arrays.get("data") as DenseArray | Extract<StoredArray, { problem: string }>;
  if ("problem" in data) return { ...data, name: "" };
  const list = (name: string, longest: number): number[] => {
    const part = arrays.get(name);
    if (part !== undefined && "numbers" in part && sizeOf(part.shape) <= longest) return listOf(part);
    throw file.damaged(`the "${name}" of its sparse matrix is missing, or does not fit the rest`);
  };
  const shape = list("shape", 64);
  const read = SPARSE_FORMS.get(form);
  if (read === undefined || shape.length !== 2 || !shape.every((length) => Number.isInteger(length) && length >= 0)) {
    return { name: "", problem: `sparse in the form ${showValue(form)}, of shape [${shape}]; save a csr_matrix` };
  }
  return {
    name: "",
    shape,
    narrow: data.narrow,
    logical: data.logical,
    entries: sizeOf(data.shape),
    triplets() {
      const triplets = read({ shape, data, list, has: (name) => arrays.has(name) });
      if (triplets === undefined) throw file.damaged("the indices of its sparse matrix do not fit its entries");
      return triplets;
    },
  };
}

export function readNpz(file: BinaryFile): StoredArray[] {
  const members = zipMembers(file);
  const arrays = new Map<string, StoredArray>();
  for (const [path, open] of members) {
    if (path.endsWith(".npy")) arrays.set(path.slice(0, -4), readNpy(path.slice(0, -4), open));
  }
  if (arrays.size === 0) {
    const cure = "save a spreadsheet as CSV, and tensors with numpy.save";
    throw file.refuse(`this is a zip archive with no NumPy arrays, such as .xlsx, .ods or PyTorch's .pt; ${cure}`);
  }
  const form = arrays.has("data") && arrays.has("shape") ? sparseFormOf(members.get("format.npy")?.()) : undefined;
  return form === undefined ? [...arrays.values()] : [sparseMatrix(file, form, arrays)];
}
