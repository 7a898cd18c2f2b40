/** Binary numbers of each width, named as NumPy names them. */

import type { ByteReader } from "./bytes.js";
import type { NumberStream } from "./stored-array.js";

type Getter = (view: DataView, at: number, little: boolean) => number;

function fromHalf(bits: number): number {
  const [exponent, fraction] = [(bits >> 10) & 31, (bits & 1023) / 1024];
  const finite = exponent === 0 ? fraction * 2 ** -14 : (1 + fraction) * 2 ** (exponent - 15);
  return (bits >> 15 ? -1 : 1) * (exponent < 31 ? finite : fraction === 0 ? Infinity : NaN);
}

const lowWord: Getter = (view, at, little) => view.getUint32(little ? at : at + 4, little);

const GETTERS = {
  f8: (view, at, little) => view.getFloat64(at, little),
  f4: (view, at, little) => view.getFloat32(at, little),
  f2: (view, at, little) => fromHalf(view.getUint16(at, little)),
  i8: (view, at, little) => view.getInt32(little ? at + 4 : at, little) * 2 ** 32 + lowWord(view, at, little),
  u8: (view, at, little) => view.getUint32(little ? at + 4 : at, little) * 2 ** 32 + lowWord(view, at, little),
  i4: (view, at, little) => view.getInt32(at, little),
  u4: (view, at, little) => view.getUint32(at, little),
  i2: (view, at, little) => view.getInt16(at, little),
  u2: (view, at, little) => view.getUint16(at, little),
  i1: (view, at) => view.getInt8(at),
  u1: (view, at) => view.getUint8(at),
  b1: (view, at) => Math.sign(view.getUint8(at)),
} satisfies Record<string, Getter>;

export type ElementType = keyof typeof GETTERS;

export const isElementType = (name: string): name is ElementType => Object.hasOwn(GETTERS, name);
export const widthOf = (type: ElementType): number => Number(type[1]);

export function decodeNumbers(bytes: Buffer, type: ElementType, little: boolean): Float64Array {
  const [get, width] = [GETTERS[type], widthOf(type)];
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const values = new Float64Array(Math.floor(bytes.length / width));
  for (let i = 0; i < values.length; i++) values[i] = get(view, i * width, little);
  return values;
}

export function binaryNumbers(reader: ByteReader, type: ElementType, little: boolean): NumberStream {
  return {
    next: (count) => decodeNumbers(reader.read(count * widthOf(type)), type, little),
    finish: () => reader.finish(),
  };
}
