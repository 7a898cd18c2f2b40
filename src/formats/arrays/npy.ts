/** NumPy's .npy: a signature, a Python dictionary as text, and the bare numbers. */

import { showValue } from "../../model/input-error.js";
import type { ByteReader } from "./bytes.js";
import { binaryNumbers, isElementType, widthOf } from "./element-types.js";
import { COMPLEX, type StoredArray, sizeOf, TEXT } from "./stored-array.js";

export const NPY_SIGNATURE = "\x93NUMPY";
const LONGEST_HEADER = 2 ** 16;

interface Header {
  /** NumPy's name of the element type, such as `<f8`. A record type is a list, and is given as `[`. */
  type: string;
  byColumn: boolean;
  shape: number[];
}

export function readNpyHeader(reader: ByteReader): Header {
  const start = reader.read(8);
  if (start.toString("latin1", 0, 6) !== NPY_SIGNATURE) throw reader.file.damaged("an array lacks its signature");
  const length = start[6] === 1 ? reader.read(2).readUInt16LE() : reader.read(4).readUInt32LE();
  if (length > LONGEST_HEADER) throw reader.file.damaged(`an array has a header of ${length} bytes`);
  const text = reader.read(length).toString("latin1");
  const type = /'descr':\s*(?:'([^']*)'|(\[))/.exec(text);
  const order = /'fortran_order':\s*(True|False)/.exec(text);
  // Python 2 wrote long integers as 3L.
  const shape = /'shape':\s*\(((?:\d{1,15}L?(?:,\s*|(?=\))))*)\)/.exec(text);
  if (!type || !order || !shape) throw reader.file.damaged(`an array has the header ${showValue(text.trim())}`);
  return { type: type[1] ?? type[2], byColumn: order[1] === "True", shape: (shape[1].match(/\d+/g) ?? []).map(Number) };
}

function problemWith(type: string): string {
  if (type === "[") return "an array of records; save its numbers as a plain array, as from numpy.column_stack";
  if (type[1] === "c") return COMPLEX;
  if (type[1] === "O") {
    const cure = "save numpy.asarray(x, dtype=float), or a sparse matrix with scipy.sparse.save_npz";
    return `a pickle of Python objects, which is never read; ${cure}`;
  }
  if (type[1] === "U" || type[1] === "S") return TEXT;
  return `of the type ${showValue(type)}; save x.astype(float)`;
}

export function readNpy(name: string, open: () => ByteReader): StoredArray {
  const reader = open();
  const { type, byColumn, shape } = readNpyHeader(reader);
  const element = type.slice(1);
  if (!/^[<>|]/.test(type) || !isElementType(element)) return { name, problem: problemWith(type) };
  const bytes = sizeOf(shape) * widthOf(element);
  reader.require(bytes);
  if (reader.position + bytes < reader.length) {
    return { name, problem: "followed by more data, as when numpy.save is called in a loop; save all of it at once" };
  }
  return {
    name,
    shape,
    byColumn,
    logical: element === "b1",
    narrow: element === "f4" ? "single" : element === "f2" ? "half" : undefined,
    numbers: () => binaryNumbers(open().skipTo(reader.position), element, type[0] !== ">"),
  };
}
