/** Reads a binary file a piece at a time, so that no memory is allocated merely because a header declares a size. */

import { closeSync, openSync, readSync, type Stats, statSync } from "node:fs";
import { createRequire } from "node:module";
import { InputError, messageOf } from "../../model/input-error.js";
import { changedWhileRead, onFile } from "../file-error.js";

const PIECE_BYTES = 2 ** 18;
/** Deflate packs at most this many bytes into one. */
export const GREATEST_PACKING = 1032;
/** Compressed data is read in pieces of this size, which unpack to about 16 MiB at most. */
const PACKED_PIECE_BYTES = 2 ** 14;

export class BinaryFile {
  readonly size: number;
  private readonly opened: Stats;

  constructor(readonly path: string) {
    this.opened = onFile("read", path, () => statSync(path));
    this.size = this.opened.size;
    if (this.opened.isFile()) return;
    throw this.refuse(`cannot read: it is ${this.opened.isDirectory() ? "a directory" : "no regular file"}`);
  }

  /** Gives fewer bytes at the end of the file. The file is opened for each read, so a reader never has to be closed. */
  at(position: number, length: number): Buffer {
    return onFile("read", this.path, () => {
      const { ino, mtimeMs } = statSync(this.path);
      if (ino !== this.opened.ino || mtimeMs !== this.opened.mtimeMs) throw changedWhileRead(this.path);
      const bytes = Buffer.allocUnsafe(Math.max(0, Math.min(length, this.size - position)));
      if (bytes.length === 0) return bytes;
      const descriptor = openSync(this.path, "r");
      try {
        return bytes.subarray(0, readSync(descriptor, bytes, 0, bytes.length, position));
      } finally {
        closeSync(descriptor);
      }
    });
  }

  /** The first pieces are small, since often only a header is wanted. */
  *pieces(from = 0, to = this.size, largest = PIECE_BYTES): Generator<Buffer> {
    for (let at = from, size = 1024; at < Math.min(to, this.size); at += size, size = Math.min(4 * size, largest)) {
      yield this.at(at, Math.min(size, to - at));
    }
  }

  /** What the raw deflate stream between two positions unpacks to. */
  *unpacked(from: number, to: number): Generator<Uint8Array> {
    // Loaded here, since most runs read no array.
    const { Inflate } = createRequire(import.meta.url)("fflate") as typeof import("fflate");
    const ready: Uint8Array[] = [];
    const inflate = new Inflate((bytes) => void ready.push(bytes));
    let position = from;
    for (const piece of this.pieces(from, to, PACKED_PIECE_BYTES)) {
      position += piece.length;
      try {
        inflate.push(piece, position >= to);
      } catch (error) {
        throw this.damaged(`its compressed data cannot be unpacked (${messageOf(error)})`);
      }
      yield* ready.splice(0);
    }
  }

  refuse(problem: string): InputError {
    return new InputError(`${this.path}: ${problem}`);
  }

  damaged(problem: string): InputError {
    return this.refuse(`the file is damaged: ${problem}`);
  }

  truncated(): InputError {
    return this.refuse("the file ends before its data does: is it truncated?");
  }
}

/** Reads forwards through a stretch of a file that is declared to hold `length` bytes. */
export class ByteReader {
  position = 0;
  private piece: Uint8Array = new Uint8Array(0);

  constructor(
    readonly file: BinaryFile,
    private readonly pieces: Iterator<Uint8Array>,
    public length: number,
  ) {}

  require(count: number): void {
    if (this.position + count > this.length) throw this.file.truncated();
  }

  read(count: number): Buffer {
    const parts: Uint8Array[] = [];
    this.advance(count, (part) => parts.push(part));
    return Buffer.concat(parts);
  }

  skipTo(position: number): this {
    if (position < this.position) throw this.file.damaged("its parts overlap");
    this.advance(position - this.position, () => {});
    return this;
  }

  /** Reads to the end, where compressed data has its checksum. */
  finish(): void {
    for (this.skipTo(this.length); this.piece.length === 0; ) {
      const next = this.pieces.next();
      if (next.done) return;
      this.piece = next.value;
    }
    throw this.file.damaged(`it unpacks to more than the ${this.length} bytes that it declares`);
  }

  private advance(count: number, use: (part: Uint8Array) => void): void {
    this.require(count);
    for (const end = this.position + count; this.position < end; ) {
      if (this.piece.length === 0) {
        const next = this.pieces.next();
        if (next.done) throw this.file.truncated();
        this.piece = next.value;
      }
      const part = this.piece.subarray(0, end - this.position);
      this.piece = this.piece.subarray(part.length);
      this.position += part.length;
      use(part);
    }
  }
}

export function plainReader(file: BinaryFile, from = 0, to = file.size): ByteReader {
  if (to > file.size) throw file.truncated();
  return new ByteReader(file, file.pieces(from, to), to - from);
}
