/** The arrays that an instance file refers to, as the plain lists that it could have held in their place. */

import { dirname } from "node:path";
import { InputError } from "../../model/input-error.js";
import { LIMITS } from "../../model/limits.js";
import { denseRows, type SparseData } from "../../model/matrix-data.js";
import { pathFrom, physicalPath } from "../paths.js";
import { BinaryFile } from "./bytes.js";
import { readDelimitedArray } from "./delimited-array.js";
import { contentsOf, openArray } from "./open-array.js";
import { type Contents, listOf, type NumericArray, showShape, sizeOf, squeezed, takeList } from "./stored-array.js";

export interface Reference {
  file: string;
  name?: string;
  header?: boolean;
}

/** `bounds` is a vector that may hold infinities, and `operator` a matrix that may stay sparse. */
export type Wanted = "number" | "vector" | "bounds" | "matrix" | "operator";

type Numbers = number[] | number[][] | SparseData;

/** What is known of a file, by whichever path it is reached. */
interface OpenedFile {
  file: BinaryFile;
  /** Nothing for delimited text. */
  contents: Contents | undefined;
  arrays: Map<string, OpenedArray>;
}

interface OpenedArray {
  shape: number[];
  /** How many numbers it takes to hold the array, counting the indices of a sparse matrix. */
  count: number;
  read(): Numbers;
}

function shapeProblem(array: NumericArray, wanted: Wanted): string | undefined {
  const shape = squeezed(array.shape);
  const [size, longest] = [sizeOf(shape), Math.max(1, ...shape.slice(0, 3))];
  const entries = "entries" in array ? array.entries : 0;
  if (size === 0) return "empty";
  if (entries > LIMITS.sparseEntries) return `with ${entries} entries, beyond the limit of ${LIMITS.sparseEntries}`;
  if (wanted === "number") return size === 1 ? undefined : "but one number is expected";
  if (wanted === "vector" || wanted === "bounds") {
    if (size > longest) return "but a vector is expected";
    return size > LIMITS.sparseEntries ? `beyond the limit of ${LIMITS.sparseEntries} entries` : undefined;
  }
  if (shape.length > 2) return "but a matrix is expected";
  if (wanted === "operator" && "entries" in array) {
    return longest > LIMITS.sparseDimension
      ? `beyond the limit of ${LIMITS.sparseDimension} rows or columns`
      : undefined;
  }
  if (size <= LIMITS.entries && (wanted === "matrix" || longest <= LIMITS.dimension)) return undefined;
  const limit = `beyond the limit of ${LIMITS.entries} entries`;
  return wanted === "matrix"
    ? limit
    : `${limit} and ${LIMITS.dimension} rows or columns; a larger A must be saved sparse`;
}

function readNumbers(array: NumericArray, wanted: Wanted): Numbers {
  const shape = squeezed(array.shape);
  const asRows = (wanted === "matrix" || wanted === "operator") && shape.length === 2;
  const [m, n] = shape;
  if ("triplets" in array) {
    const sparse: SparseData = { shape: [m, n], ...array.triplets() };
    if (asRows) return wanted === "operator" ? sparse : denseRows(sparse);
    const vector = new Array<number>(m * n).fill(0);
    for (const [k, value] of sparse.values.entries()) vector[sparse.rows[k] + sparse.columns[k]] += value;
    return vector;
  }
  if (!asRows) return listOf(array);
  const stream = array.numbers();
  const lines = Array.from({ length: array.byColumn ? n : m }, () => takeList(stream, array.byColumn ? m : n));
  stream.finish();
  return array.byColumn ? lines[0].map((_, i) => lines.map((column) => column[i])) : lines;
}

/** The first number that is not allowed, and its place. */
function badNumber(numbers: Numbers, wanted: Wanted): string | undefined {
  const isBad = (value: number): boolean =>
    !(Math.abs(value) <= LIMITS.magnitude || (wanted === "bounds" && Math.abs(value) === Infinity));
  const lists = !Array.isArray(numbers) ? [numbers.values] : Array.isArray(numbers[0]) ? numbers : [numbers];
  for (const [i, list] of (lists as number[][]).entries()) {
    const k = list.findIndex(isBad);
    if (k < 0) continue;
    const [row, column] = Array.isArray(numbers) ? [i, k] : [numbers.rows[k], numbers.columns[k]];
    return `${list[k]} ${list === numbers ? `as entry ${k + 1}` : `in row ${row + 1}, column ${column + 1}`}`;
  }
  return undefined;
}

/** Reads only the header of a binary file. Delimited text does not declare its size, so it is read whole. */
function openIn({ file, contents }: OpenedFile, { name, header }: Reference, wanted: Wanted): OpenedArray {
  const vector = wanted !== "matrix" && wanted !== "operator";
  const array = contents
    ? openArray(file, contents, { name, option: '"name"' })
    : readDelimitedArray(file, { name, header, vector });
  const what = array.name || "the array";
  const problem = shapeProblem(array, wanted);
  if (problem !== undefined) throw file.refuse(`${what} is ${showShape(array.shape)}, ${problem}`);
  const size = sizeOf(array.shape);
  const entries = "entries" in array ? array.entries : undefined;
  const count = entries !== undefined && wanted === "operator" ? 3 * entries : Math.max(size, entries ?? 0);
  let numbers: Numbers | undefined;
  const load = (): Numbers => {
    const loaded = readNumbers(array, wanted);
    const bad = badNumber(loaded, wanted);
    if (bad === undefined) return loaded;
    throw file.refuse(`${what} has ${bad}; numbers must be finite, and at most ${LIMITS.magnitude} in size`);
  };
  return { shape: squeezed(array.shape), count, read: () => (numbers ??= load()) };
}

export class References {
  private readonly folder: string;
  private readonly files = new Map<string, OpenedFile>();
  private taken = 0;

  /** An instance that comes through a pipe has no folder, so its references start from the current folder. */
  constructor(instancePath: string) {
    this.folder = /^\/(dev|proc)\/(stdin|fd\/|self\/)/.test(instancePath) ? "." : dirname(instancePath);
  }

  /** Counts the array against the limit, and gives its shape. Every mention counts, since each is copied later. */
  measure(reference: Reference, wanted: Wanted): number[] {
    const { shape, count } = this.open(reference, wanted);
    this.take(count);
    return shape;
  }

  read(reference: Reference, wanted: Wanted): Numbers {
    return this.open(reference, wanted).read();
  }

  /** Counts numbers that the file does not spell out. */
  take(count: number): void {
    this.taken += count;
    if (this.taken <= LIMITS.impliedNumbers) return;
    const rule =
      "an array counts each time that it is referred to, and a single bound, a simplex or a cone once for each coordinate";
    throw new InputError(`the arrays are beyond the limit of ${LIMITS.impliedNumbers} numbers in all; ${rule}`);
  }

  private open(reference: Reference, wanted: Wanted): OpenedArray {
    // Backslashes become slashes, so that a path written on Windows works everywhere.
    const file = new BinaryFile(pathFrom(this.folder, reference.file.replaceAll("\\", "/")));
    const opened = cached(this.files, physicalPath(file.path), () => ({
      file,
      contents: contentsOf(file),
      arrays: new Map(),
    }));
    const key = JSON.stringify([reference.name, reference.header, wanted]);
    return cached(opened.arrays, key, () => openIn(opened, reference, wanted));
  }
}

function cached<T>(known: Map<string, T>, key: string, make: () => T): T {
  const value = known.get(key) ?? make();
  known.set(key, value);
  return value;
}
