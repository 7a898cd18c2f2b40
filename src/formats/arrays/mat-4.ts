/** MAT-files of version 4: for each variable five integers, a name, and the numbers by column. */

import { type BinaryFile, plainReader } from "./bytes.js";
import { binaryNumbers, decodeNumbers, type ElementType, widthOf } from "./element-types.js";
import { COMPLEX, lastOfEachName, type NumberStream, type StoredArray, TEXT, takeList } from "./stored-array.js";

const HEADER_BYTES = 20;
const TYPES: readonly ElementType[] = ["f8", "f4", "i4", "i2", "u2", "u1"];
const FORMS = ["full", "text", "sparse"] as const;

interface Header {
  little: boolean;
  type: ElementType;
  form: (typeof FORMS)[number];
  shape: [number, number];
  complex: boolean;
  nameBytes: number;
}

/** The decimal digits of the first integer give the byte order, a zero, the type and the form. */
function parseHeader(bytes: Buffer): Header | undefined {
  for (const little of [true, false]) {
    const [code, rows, columns, complex, nameBytes] = decodeNumbers(bytes.subarray(0, HEADER_BYTES), "u4", little);
    const digits = code - (little ? 0 : 1000);
    const [type, form] = [TYPES[Math.floor(digits / 10)], FORMS[digits % 10]];
    if (type !== undefined && form !== undefined && complex <= 1 && nameBytes > 1 && nameBytes <= 256) {
      return { little, type, form, shape: [rows, columns], complex: complex === 1, nameBytes };
    }
  }
  return undefined;
}

/** The format has no signature, but no text starts like its header. */
export const isMat4 = (head: Buffer): boolean => parseHeader(head) !== undefined;

function readVariable(file: BinaryFile, name: string, header: Header, from: number, to: number): StoredArray {
  const { little, type, form, shape, complex } = header;
  const numbers = (skipped = 0): NumberStream =>
    binaryNumbers(plainReader(file, from + skipped * widthOf(type), to), type, little);
  if (form === "text") return { name, problem: TEXT };
  if (complex || (form === "sparse" && shape[1] === 4)) return { name, problem: COMPLEX };
  if (form === "full") return { name, shape, narrow: type === "f4" ? "single" : undefined, byColumn: true, numbers };

  // A sparse matrix is a table of rows, columns and values, from 1, whose last line is its shape.
  const entries = shape[0] - 1;
  const size = shape[1] === 3 && entries >= 0 ? [0, 1].map((j) => numbers(j * shape[0] + entries).next(1)[0]) : [NaN];
  if (!size.every((length) => Number.isInteger(length) && length >= 0)) throw file.damaged(`${name} has no shape`);
  const column = (j: number): number[] => takeList(numbers(j * shape[0]), entries);
  const indices = (j: number): number[] => column(j).map((index) => index - 1);
  return { name, shape: size, entries, triplets: () => ({ rows: indices(0), columns: indices(1), values: column(2) }) };
}

export function readMat4(file: BinaryFile): StoredArray[] {
  const arrays: StoredArray[] = [];
  for (let at = 0; at < file.size; ) {
    const reader = plainReader(file, at);
    const header = parseHeader(reader.read(HEADER_BYTES));
    if (header === undefined) throw file.damaged(`no variable starts at byte ${at}`);
    const name = reader.read(header.nameBytes).toString().split("\0")[0];
    const from = at + reader.position;
    at = from + header.shape[0] * header.shape[1] * widthOf(header.type) * (header.complex ? 2 : 1);
    if (at > file.size) throw file.truncated();
    arrays.push(readVariable(file, name, header, from, at));
  }
  return lastOfEachName(arrays);
}
