/** MAT-files of versions 5 to 7: tagged elements, one a variable, each of which version 7 compresses. */

import { type BinaryFile, ByteReader, GREATEST_PACKING, plainReader } from "./bytes.js";
import { binaryNumbers, decodeNumbers, type ElementType, widthOf } from "./element-types.js";
import {
  COMPLEX,
  type Contents,
  expandStarts,
  lastOfEachName,
  type StoredArray,
  sizeOf,
  TEXT,
  type Triplets,
  takeList,
} from "./stored-array.js";

export const MAT_HEADER_BYTES = 128;
const ELEMENT = { matrix: 14, compressed: 15 } as const;
const NUMERIC_ELEMENTS: Readonly<Record<number, ElementType>> = {
  ...{ 1: "i1", 2: "u1", 3: "i2", 4: "u2", 5: "i4", 6: "u4" },
  ...{ 7: "f4", 9: "f8", 12: "i8", 13: "u8" },
};
const CLASS = { cell: 1, struct: 2, text: 4, sparse: 5, double: 6, single: 7, lastNumeric: 15, opaque: 17 } as const;
const FLAG = { logical: 0x200, complex: 0x800 } as const;
/** The most bytes in a variable's flags, shape, name or list of field names. */
const LONGEST_LABEL = 2 ** 20;
const DEEPEST_STRUCT = 8;
const UNOPENED = "a struct";

interface Tag {
  type: number;
  bytes: number;
  /** Where the next element starts. */
  end: number;
}

/** Walks the elements of one variable. */
class Elements {
  constructor(
    readonly reader: ByteReader,
    readonly little: boolean,
  ) {}

  tag(): Tag {
    const { reader } = this;
    const word = (): number => decodeNumbers(reader.read(4), "u4", this.little)[0];
    const first = word();
    // Up to four bytes of data share eight with their tag.
    if (first >>> 16 !== 0) return { type: first & 0xffff, bytes: first >>> 16, end: reader.position + 4 };
    const bytes = word();
    return { type: first, bytes, end: reader.position + Math.ceil(bytes / 8) * 8 };
  }

  label(): Buffer {
    const { bytes, end } = this.tag();
    if (bytes > LONGEST_LABEL) throw this.reader.file.damaged(`a variable has a heading of ${bytes} bytes`);
    const label = this.reader.read(bytes);
    this.reader.skipTo(end);
    return label;
  }

  integers(): number[] {
    return [...decodeNumbers(this.label(), "u4", this.little)];
  }

  /** The tag of a run of numbers. MATLAB stores them in the narrowest type that holds them, whatever their class. */
  numbers(): { type: ElementType; count: number; end: number } {
    const { type, bytes, end } = this.tag();
    const element = NUMERIC_ELEMENTS[type];
    if (element === undefined) throw this.reader.file.damaged(`numbers are of the unknown type ${type}`);
    this.reader.require(bytes);
    return { type: element, count: bytes / widthOf(element), end };
  }

  list(type: ElementType, count: number): number[] {
    return takeList(binaryNumbers(this.reader, type, this.little), count);
  }
}

/** Opens the same variable again, at a position within it. */
type Reopen = (position: number) => Elements;

function sparseTriplets(elements: Elements, columnCount: number, logical: boolean): Triplets {
  const { reader } = elements;
  const misfit = (): Error => reader.file.damaged("the indices of a sparse matrix do not fit its entries");
  const indices = elements.numbers();
  const rows = elements.list(indices.type, Math.floor(indices.count));
  reader.skipTo(indices.end);
  const starts = elements.numbers();
  const columns =
    starts.count === columnCount + 1 && expandStarts(elements.list(starts.type, starts.count), rows.length);
  if (!columns) throw misfit();
  rows.length = columns.length;
  reader.skipTo(starts.end);
  const data = elements.numbers();
  // MATLAB writes a byte for each entry of a logical matrix, but tags the bytes as doubles.
  const bytes = data.count * widthOf(data.type);
  const areBytes = logical && (bytes === indices.count || data.count < rows.length);
  if ((areBytes ? bytes : data.count) < rows.length) throw misfit();
  const values = elements.list(areBytes ? "u1" : data.type, rows.length);
  reader.finish();
  return { rows, columns, values };
}

function numericArray(elements: Elements, reopen: Reopen, name: string, flags: number, shape: number[]): StoredArray {
  const { reader, little } = elements;
  const start = reader.position;
  const { type, count } = elements.numbers();
  const logical = (flags & FLAG.logical) !== 0;
  // Octave gives a sparse logical matrix the class of a full matrix. The sparse kind starts with 32-bit indices,
  // whereas the full kind starts with bytes.
  if ((flags & 0xff) === CLASS.sparse || (logical && type === "i4")) {
    if (shape.length !== 2) throw reader.file.damaged(`the sparse matrix ${name} has ${shape.length} dimensions`);
    return { name, shape, logical, entries: count, triplets: () => sparseTriplets(reopen(start), shape[1], logical) };
  }
  if (count !== sizeOf(shape)) throw reader.file.damaged(`${name} is ${shape.join(" × ")}, but has ${count} numbers`);
  const from = reader.position;
  const narrow = (flags & 0xff) === CLASS.single ? "single" : undefined;
  return { name, shape, narrow, byColumn: true, numbers: () => binaryNumbers(reopen(from).reader, type, little) };
}

const mayHold = (struct: string, wanted: string | undefined): boolean =>
  wanted === undefined || `${wanted}.`.startsWith(`${struct}.`);

/** Reads the variable whose tag was just read. A struct gives its fields, if `wanted` may be among them. */
function readVariable(elements: Elements, reopen: Reopen, wanted: string | undefined, path: string[]): StoredArray[] {
  const [flags] = elements.integers();
  const kind = flags & 0xff;
  const shape = kind === CLASS.opaque ? [] : elements.integers();
  const ownName = elements.label().toString();
  const names = path.length > 0 ? path : [ownName];
  const name = names.join(".");
  const refused = (problem: string): StoredArray[] => [{ name, problem }];
  // MATLAB keeps the workspace of its objects in a variable with no name.
  if (name === "") return [];
  if (kind >= CLASS.sparse && kind <= CLASS.lastNumeric) {
    return flags & FLAG.complex ? refused(COMPLEX) : [numericArray(elements, reopen, name, flags, shape)];
  }
  if (kind === CLASS.cell) return refused("a cell array; save a matrix, as from cell2mat");
  if (kind === CLASS.text) return refused(TEXT);
  if (kind !== CLASS.struct) return refused("an object; save a matrix, as from table2array");
  if (sizeOf(shape) !== 1) return refused(`an array of structs; save a matrix, such as [${name}.x]`);
  if (names.length > DEEPEST_STRUCT || !mayHold(name, wanted)) return refused(UNOPENED);

  const [width] = elements.integers();
  const labels = elements.label();
  const fields: StoredArray[][] = [];
  for (let at = 0; width > 0 && at < labels.length; at += width) {
    const field = labels.toString("utf8", at, at + width).split("\0")[0];
    const { bytes, end } = elements.tag();
    if (bytes > 0) fields.push(readVariable(elements, reopen, wanted, [...names, field]));
    // To reach the next field, all of this field must be unpacked, whatever its size.
    if (fields.at(-1)?.some((array) => array.name === wanted)) break;
    if (at + width < labels.length) elements.reader.skipTo(end);
  }
  return fields.flat();
}

/** A zlib stream: two bytes, the packed data, and its Adler-32 sum. */
function* unpackedElement(file: BinaryFile, from: number, to: number): Generator<Uint8Array> {
  let [low, high] = [1, 0];
  for (const piece of file.unpacked(from + 2, to - 4)) {
    for (let i = 0; i < piece.length; ) {
      // Few enough that the sums stay small integers.
      for (const end = Math.min(i + 2048, piece.length); i < end; i++) {
        low += piece[i];
        high += low;
      }
      low %= 65521;
      high %= 65521;
    }
    yield piece;
  }
  if (high * 2 ** 16 + low !== file.at(to - 4, 4).readUInt32BE()) {
    throw file.damaged("a variable does not match its checksum");
  }
}

export function readMat5(file: BinaryFile): Contents {
  const little = file.at(MAT_HEADER_BYTES - 2, 2).toString("latin1") === "IM";
  const variables: (StoredArray & { fields: Contents })[] = [];
  for (let at = MAT_HEADER_BYTES; at < file.size; ) {
    const { type, bytes } = new Elements(plainReader(file, at), little).tag();
    const [from, to] = [at + 8, at + 8 + bytes];
    if (to > file.size) throw file.truncated();
    const open = (): Elements => {
      if (type === ELEMENT.matrix) return new Elements(plainReader(file, from, to), little);
      if (type !== ELEMENT.compressed) throw file.damaged(`a variable is of the unknown type ${type}`);
      const reader = new ByteReader(file, unpackedElement(file, from, to), 8);
      const elements = new Elements(reader, little);
      const declared = elements.tag().bytes;
      if (declared > bytes * GREATEST_PACKING) {
        throw file.damaged(`${bytes} bytes cannot unpack to the ${declared} that it declares`);
      }
      reader.length += declared;
      return elements;
    };
    const reopen: Reopen = (position) => new Elements(open().reader.skipTo(position), little);
    const fields: Contents = (wanted) => readVariable(open(), reopen, wanted, []);
    // No struct can hold a field with the empty name, so asking for that name opens no struct yet.
    for (const variable of fields("")) variables.push({ ...variable, fields });
    at = to;
  }
  const latest = lastOfEachName(variables);
  return (wanted) =>
    latest.flatMap((variable) => {
      const opens = "problem" in variable && variable.problem === UNOPENED && mayHold(variable.name, wanted);
      return opens ? variable.fields(wanted) : variable;
    });
}
