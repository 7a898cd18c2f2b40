/** Matrix Market: a banner, comments, the sizes, and then an entry a line, with indices from 1 if it is sparse. */

import { showValue } from "../../model/input-error.js";
import { LIMITS } from "../../model/limits.js";
import { type Line, linesOf } from "../trace/lines.js";
import { NumberReader } from "../trace/number-text.js";
import { lineError } from "../trace/table.js";
import type { BinaryFile } from "./bytes.js";
import { COMPLEX, type NumberStream, type StoredArray, streamOf, type Triplets } from "./stored-array.js";

export const MATRIX_MARKET_SIGNATURE = /^\s*%+MatrixMarket\s/i;
const BANNER =
  /^\s*%+MatrixMarket\s+matrix\s+(array|coordinate)\s+(real|double|(?:unsigned-)?integer|pattern|complex)\s+(\S+)/i;
/** The factor from an entry to its mirror image, which is not stored. */
const MIRRORS: ReadonlyMap<string, number> = new Map([
  ["general", 0],
  ["symmetric", 1],
  ["hermitian", 1],
  ["skew-symmetric", -1],
]);

/** The lines that are neither blank nor comments. */
class Entries {
  banner = "";
  readonly sizes: Line;
  private readonly numbers = new NumberReader(".");
  private readonly lines: Iterator<Line, undefined>;
  private lastNumber = "";

  constructor(
    private readonly file: BinaryFile,
    private readonly onNumber?: (text: string) => void,
  ) {
    this.lines = this.readLines();
    this.sizes = this.next();
  }

  next(): Line {
    const line = this.lines.next().value;
    if (line === undefined) throw this.file.truncated();
    return line;
  }

  value(line: Line, text: string): number {
    const value = this.numbers.value(text);
    if (typeof value === "string") throw this.fault(line, value);
    if (line.unterminated && /\.\d+e/i.test(this.lastNumber) && /\./.test(text) && !/e[+-]?\d\d/i.test(text)) {
      throw this.fault(line, `the file ends at ${showValue(text)}: is it truncated? If not, end it with a line break`);
    }
    this.lastNumber = text;
    this.onNumber?.(text);
    return value;
  }

  finish(): void {
    const line = this.lines.next().value;
    if (line !== undefined) throw this.fault(line, `there are more entries than line ${this.sizes.number} declares`);
  }

  fault({ number }: Line, problem: string): Error {
    return lineError(this.file.path, number, problem);
  }

  private *readLines(): Generator<Line, undefined> {
    for (const lines of linesOf(this.file.path, this.file.pieces())) {
      for (const line of lines) {
        line.text = line.text.trim();
        this.banner ||= line.text;
        if (line.text !== "" && line.text[0] !== "%") yield line;
      }
    }
  }
}

function fullNumbers(entries: Entries): NumberStream {
  const value = (line: Line): number => entries.value(line, line.text);
  return { next: (count) => new Float64Array(count).map(() => value(entries.next())), finish: () => entries.finish() };
}

/** The lower triangle is stored, with the diagonal unless that must be zero. */
function mirroredNumbers(entries: Entries, n: number, mirror: number): NumberStream {
  const stored = fullNumbers(entries);
  const values = new Float64Array(n * n);
  for (let j = 0; j < n; j++) {
    const from = mirror < 0 ? j + 1 : j;
    for (const [k, value] of stored.next(n - from).entries()) {
      values[j * n + from + k] = value;
      values[(from + k) * n + j] = mirror * value + 0;
    }
  }
  stored.finish();
  return streamOf(values);
}

function readTriplets(entries: Entries, [m, n, count]: number[], mirror: number, pattern: boolean): Triplets {
  const [rows, columns, values] = [0, 1, 2].map(() => new Array<number>(count));
  const form = pattern ? /^(\d+)\s+(\d+)$/ : /^(\d+)\s+(\d+)\s+(\S+)$/;
  for (let k = 0; k < count; k++) {
    const line = entries.next();
    const fields = form.exec(line.text);
    const i = Number(fields?.[1]) - 1;
    const j = Number(fields?.[2]) - 1;
    if (fields === null || !(i >= 0 && i < m && j >= 0 && j < n)) {
      const expected = `a row from 1 to ${m}${pattern ? " and" : ","} a column from 1 to ${n}${pattern ? "" : " and a value"}`;
      throw entries.fault(line, `expected ${expected}, got ${showValue(line.text)}`);
    }
    rows[k] = i;
    columns[k] = j;
    values[k] = pattern ? 1 : entries.value(line, fields[3]);
    if (mirror === 0 || i === j) continue;
    rows.push(j);
    columns.push(i);
    values.push(mirror * values[k]);
  }
  entries.finish();
  return { rows, columns, values };
}

/** `onNumber` is shown the text of each value that is read. */
export function readMatrixMarket(file: BinaryFile, onNumber?: (text: string) => void): StoredArray {
  const open = (): Entries => new Entries(file, onNumber);
  const head = open();
  const [, form, field, symmetry] = BANNER.exec(head.banner.toLowerCase()) ?? [];
  const mirror = MIRRORS.get(symmetry);
  if (mirror === undefined || (form === "array" && field === "pattern")) {
    const example = "%%MatrixMarket matrix coordinate real general";
    throw file.refuse(`expected a banner such as "${example}", got ${showValue(head.banner)}`);
  }
  if (field === "complex") return { name: "", problem: COMPLEX };
  const sizes = head.sizes.text.split(/\s+/).map((size) => (/^\d{1,15}$/.test(size) ? Number(size) : NaN));
  const [m, n, count] = sizes;
  if (sizes.length !== (form === "array" ? 2 : 3) || sizes.includes(NaN) || (mirror !== 0 && m !== n)) {
    const expected = `the numbers of ${form === "array" ? "rows and columns" : "rows, columns and entries"}`;
    throw head.fault(head.sizes, `expected ${expected} of a ${symmetry} matrix, got ${showValue(head.sizes.text)}`);
  }
  // Each entry takes a digit and a line break at least.
  if (2 * (count ?? (mirror === 0 ? m * n : (n * (n - 1)) / 2)) > file.size) throw file.truncated();

  const shape = [m, n];
  if (form === "coordinate") {
    const triplets = (): Triplets => readTriplets(open(), sizes, mirror, field === "pattern");
    return { name: "", shape, entries: mirror === 0 ? count : 2 * count, triplets };
  }
  if (mirror === 0) return { name: "", shape, byColumn: true, numbers: () => fullNumbers(open()) };
  if (n * n > LIMITS.entries)
    return { name: "", problem: `${n} × ${n}, beyond the limit of ${LIMITS.entries} entries` };
  return { name: "", shape, byColumn: true, numbers: () => mirroredNumbers(open(), n, mirror) };
}
