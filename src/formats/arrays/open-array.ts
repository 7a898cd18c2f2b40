/** Tells an array file by its content, whatever its name, and picks an array from it. */

import { showValue, unknownName } from "../../model/input-error.js";
import { decodeText } from "../text.js";
import { type BinaryFile, plainReader } from "./bytes.js";
import { isMat4, readMat4 } from "./mat-4.js";
import { MAT_HEADER_BYTES, readMat5 } from "./mat-5.js";
import { MATRIX_MARKET_SIGNATURE, readMatrixMarket } from "./matrix-market.js";
import { NPY_SIGNATURE, readNpy } from "./npy.js";
import { readNpz } from "./npz.js";
import {
  type Contents,
  type NumericArray,
  type SparseArray,
  type StoredArray,
  showShape,
  TEXT,
  type Triplets,
} from "./stored-array.js";

const LISTED = 12;

function only(arrays: StoredArray[]): Contents {
  return () => arrays;
}

interface Choice {
  name: string | undefined;
  /** The option by which the user gives the name, for messages. */
  option: string;
}

/** Undefined for text that is not Matrix Market. `onNumber` is shown the text of each Matrix Market value. */
export function contentsOf(file: BinaryFile, onNumber?: (text: string) => void): Contents | undefined {
  const head = file.at(0, MAT_HEADER_BYTES);
  const start = head.toString("latin1");
  if (start.startsWith(NPY_SIGNATURE)) return only([readNpy("", () => plainReader(file))]);
  if (start.startsWith("PK\x03\x04")) return only(readNpz(file));
  // The version, which is 0x0200 in the HDF5 files of 7.3, and the byte order.
  if (["\0\x01IM", "\x01\0MI"].includes(start.slice(-4))) return readMat5(file);
  if (start.startsWith("MATLAB 5.0 MAT-file") && file.size < MAT_HEADER_BYTES) throw file.truncated();
  if (isMat4(head)) return only(readMat4(file));
  const text = [...decodeText(file.path, [file.at(0, 1024)])].join("");
  return MATRIX_MARKET_SIGNATURE.test(text) ? only([readMatrixMarket(file, onNumber)]) : undefined;
}

function choose(file: BinaryFile, arrays: readonly StoredArray[], { name, option }: Choice): StoredArray {
  if (arrays.length === 0) throw file.refuse("it holds no arrays");
  const names = arrays.map((array) => array.name);
  if (name === undefined) {
    const numeric = arrays.filter((array) => "shape" in array);
    // If another array cannot be read, the only readable array need not be the array that the user means.
    const rivals = arrays.filter((array) => "shape" in array || array.problem !== TEXT);
    if (rivals.length <= 1 || numeric.length === 0) return rivals[0] ?? arrays[0];
    const shown = rivals.map((array) => `${array.name} (${"shape" in array ? showShape(array.shape) : "unreadable"})`);
    const list = `${shown.slice(0, LISTED).join(", ")}${shown.length > LISTED ? ", …" : ""}`;
    throw file.refuse(`it holds several arrays: ${list}; choose one with ${option}`);
  }
  if (names[0] === "")
    throw file.refuse(`it holds one array with no name, so leave out ${option} (${showValue(name)})`);
  const found = arrays.find((array) => array.name === name);
  if (found !== undefined) return found;
  throw file.refuse(unknownName("array", name, names));
}

/** The entries of a logical matrix with `width` columns: a stored false is left out, and a repeated true is one 1. */
function trueEntries(stored: Triplets, width: number): Triplets {
  const { rows, columns, values } = stored;
  const places = new Float64Array(values.length).map((_, k) => (values[k] === 0 ? -1 : rows[k] * width + columns[k]));
  const distinct = places.sort().filter((place, k) => place >= 0 && place !== places[k - 1]);
  if (distinct.length === values.length) return { rows, columns, values: values.fill(1) };
  const each = (part: (place: number) => number): number[] => Array.from(distinct, part);
  return {
    rows: each((place) => Math.floor(place / width)),
    columns: each((place) => place % width),
    values: each(() => 1),
  };
}

/** Wraps a sparse matrix so that its indices are checked when they are read, and its repeated entries can be summed. */
function withCheckedIndices(file: BinaryFile, array: SparseArray): SparseArray {
  const triplets: SparseArray["triplets"] = () => {
    const found = array.triplets();
    for (const [axis, indices] of [found.rows, found.columns].entries()) {
      const length = array.shape[axis];
      const bad = indices.findIndex((index) => !(Number.isInteger(index) && index >= 0 && index < length));
      if (bad >= 0) throw file.damaged(`a sparse matrix of ${showShape(array.shape)} has the index ${indices[bad]}`);
      if (indices.length !== found.values.length) throw file.damaged("a sparse matrix lacks some of its indices");
    }
    return array.logical ? trueEntries(found, array.shape[1]) : found;
  };
  return { ...array, triplets };
}

export function openArray(file: BinaryFile, contents: Contents, choice: Choice): NumericArray {
  const array = choose(file, contents(choice.name), choice);
  if ("problem" in array) throw file.refuse(`${array.name || "the array"} is ${array.problem}`);
  return "triplets" in array ? withCheckedIndices(file, array) : array;
}
