/** What every reader makes of a file. Only headers are read at first, so that sizes can be checked before any data. */

import type { SparseData } from "../../model/matrix-data.js";

/** The numbers of an array, in the order in which they are stored. */
export interface NumberStream {
  next(count: number): Float64Array;
  /** Checks what follows the last number, such as a checksum. */
  finish(): void;
}

interface Numeric {
  /** Empty in a file that has no names. */
  name: string;
  shape: number[];
  /** The floating-point type, where it is narrower than a double. */
  narrow?: "single" | "half";
  /** The entries are true or false, so an entry that a sparse matrix repeats is still 1. */
  logical?: boolean;
  /** How many variables of this name the file holds, if the format can append. This array is the last of them. */
  saves?: number;
}

export interface DenseArray extends Numeric {
  /** The first index varies fastest, as in Fortran and MATLAB. */
  byColumn: boolean;
  numbers(): NumberStream;
}

export type Triplets = Omit<SparseData, "shape">;

export interface SparseArray extends Numeric {
  /** No more entries than this are stored. */
  entries: number;
  triplets(): Triplets;
}

interface Unreadable {
  name: string;
  /** What the variable is and how to save it again, in words that follow "A is ". */
  problem: string;
}

export type NumericArray = DenseArray | SparseArray;
export type StoredArray = NumericArray | Unreadable;

/** Lists the arrays of a file. Given a name, the function may leave out arrays that cannot have that name. */
export type Contents = (wanted: string | undefined) => readonly StoredArray[];

export const TEXT = "text, not numbers";
export const COMPLEX = "complex; save its real part, or its real and imaginary parts side by side";

export const sizeOf = (shape: readonly number[]): number => shape.reduce((size, length) => size * length, 1);

export function showShape(shape: readonly number[]): string {
  return shape.length > 1 ? shape.join(" × ") : shape.length === 1 ? `a vector of ${shape[0]}` : "one number";
}

/** The shape with axes of length 1 left out until at most two remain, as when column vectors were stacked. */
export function squeezed(shape: readonly number[]): number[] {
  const lengths = [...shape];
  while (lengths.length > 2 && lengths.includes(1)) lengths.splice(lengths.lastIndexOf(1), 1);
  return lengths;
}

/** A variable that was appended replaces an older one of its name, with all its fields, as when Octave loads the file. */
export function lastOfEachName<T extends { name: string }>(variables: readonly T[]): (T & { saves: number })[] {
  const last = new Map<string, T & { saves: number }>();
  for (const variable of variables) {
    last.set(variable.name, { ...variable, saves: (last.get(variable.name)?.saves ?? 0) + 1 });
  }
  return [...last.values()];
}

const NUMBERS_AT_A_TIME = 2 ** 15;

export function takeList(stream: Pick<NumberStream, "next">, count: number): number[] {
  const list = new Array<number>(count);
  for (let done = 0; done < count; ) {
    const piece = stream.next(Math.min(NUMBERS_AT_A_TIME, count - done));
    for (let i = 0; i < piece.length; i++) list[done++] = piece[i];
  }
  return list;
}

export function listOf(array: DenseArray): number[] {
  const stream = array.numbers();
  const list = takeList(stream, sizeOf(array.shape));
  stream.finish();
  return list;
}

export function streamOf(values: Float64Array): NumberStream {
  let done = 0;
  return {
    next(count) {
      done += count;
      return values.subarray(done - count, done);
    },
    finish() {},
  };
}

/** The row of each entry of a compressed-row matrix, from where each row starts. Nothing if the starts make no sense. */
export function expandStarts(starts: readonly number[], stored: number): number[] | undefined {
  const rising = starts.every(
    (start, i) => Number.isInteger(start) && (i === 0 ? start === 0 : start >= starts[i - 1]),
  );
  const count = starts.at(-1);
  if (!rising || count === undefined || count > stored) return undefined;
  const indices = new Array<number>(count);
  for (let i = 0; i + 1 < starts.length; i++) indices.fill(i, starts[i], starts[i + 1]);
  return indices;
}
