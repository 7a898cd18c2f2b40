/** The members of a zip archive, from its directory. Each is streamed from its place, and checked at its end. */

import * as zlib from "node:zlib";
import { type BinaryFile, ByteReader, GREATEST_PACKING, plainReader } from "./bytes.js";

const END_RECORD = Buffer.from("PK\x05\x06", "latin1");
const END_RECORD_BYTES = 22;
const ZIP64_LOCATOR_BYTES = 20;
/** Stands for a size that is given in 64 bits elsewhere. */
const SEE_ZIP64 = 0xffffffff;

const startsWith = (bytes: Buffer, signature: string): boolean => bytes.toString("latin1", 0, 4) === signature;
const longAt = (bytes: Buffer, at: number): number => Number(bytes.readBigUInt64LE(at));

function findDirectory(file: BinaryFile): { offset: number; count: number } {
  const tail = file.at(Math.max(0, file.size - 2 ** 17), 2 ** 17);
  const end = tail.lastIndexOf(END_RECORD);
  if (end < 0 || end + END_RECORD_BYTES > tail.length) throw file.truncated();
  const locator = tail.subarray(Math.max(0, end - ZIP64_LOCATOR_BYTES), end);
  if (locator.length < ZIP64_LOCATOR_BYTES || !startsWith(locator, "PK\x06\x07")) {
    return { offset: tail.readUInt32LE(end + 16), count: tail.readUInt16LE(end + 10) };
  }
  const record = plainReader(file, longAt(locator, 8)).read(56);
  return { offset: longAt(record, 48), count: longAt(record, 32) };
}

/** Replaces each field that overflowed 32 bits by the next 64-bit value in the entry's extra data. */
function widened(fields: number[], extra: Buffer): number[] {
  let at = 0;
  while (at + 4 <= extra.length && extra.readUInt16LE(at) !== 1) at += 4 + extra.readUInt16LE(at + 2);
  at -= 4;
  return fields.map((field) => {
    if (field !== SEE_ZIP64) return field;
    at += 8;
    return at + 8 <= extra.length ? longAt(extra, at) : field;
  });
}

function* checked(file: BinaryFile, pieces: Iterable<Uint8Array>, expected: number): Generator<Uint8Array> {
  let sum = 0;
  for (const piece of pieces) {
    if (piece.length > 0) sum = zlib.crc32(piece, sum);
    yield piece;
  }
  if (sum !== expected) throw file.damaged("an array does not match its checksum");
}

function openMember(file: BinaryFile, entry: Buffer, extra: Buffer): ByteReader {
  const [length, packed, offset] = widened(
    [24, 20, 42].map((at) => entry.readUInt32LE(at)),
    extra,
  );
  const method = entry.readUInt16LE(10);
  if ((method !== 0 && method !== 8) || entry[8] & 1) {
    throw file.refuse("it is encrypted, or packed by another method than deflate; save it with numpy.savez_compressed");
  }
  const local = plainReader(file, offset).read(30);
  const from = offset + 30 + local.readUInt16LE(26) + local.readUInt16LE(28);
  if (from + packed > file.size) throw file.truncated();
  if (length > packed * (method === 0 ? 1 : GREATEST_PACKING)) {
    throw file.damaged(`${packed} bytes cannot unpack to the ${length} that it declares`);
  }
  const pieces = method === 0 ? file.pieces(from, from + packed) : file.unpacked(from, from + packed);
  return new ByteReader(file, checked(file, pieces, entry.readUInt32LE(16)), length);
}

export function zipMembers(file: BinaryFile): Map<string, () => ByteReader> {
  const { offset, count } = findDirectory(file);
  const directory = plainReader(file, offset);
  const members = new Map<string, () => ByteReader>();
  for (let i = 0; i < count; i++) {
    const entry = directory.read(46);
    if (!startsWith(entry, "PK\x01\x02")) throw file.damaged("its directory has a bad entry");
    const [name, extra] = [28, 30, 32].map((at) => directory.read(entry.readUInt16LE(at)));
    members.set(name.toString(), () => openMember(file, entry, extra));
  }
  return members;
}
