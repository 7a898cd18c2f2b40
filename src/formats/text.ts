/** The one place where bytes become text. */

import { isUtf8 } from "node:buffer";
import { closeSync, createReadStream, fstatSync, openSync, readSync, statSync } from "node:fs";
import { addAbortSignal } from "node:stream";
import { TextDecoder } from "node:util";
import { InputError } from "../model/input-error.js";
import { errorAt, explainFileError, onFile } from "./file-error.js";
import { whenReady } from "./when-ready.js";

export const CHUNK_BYTES = 2 ** 16;
/** The longest text in bytes. V8's strings end just short of 512 MiB. */
export const LONGEST_TEXT = 500 * 2 ** 20;
/** This much of a file's start is enough to tell its format. */
const HEAD_BYTES = 256;

const ONLY_BY_PATH = 'it is read only by its path, as a trace or as an array that an instance refers to with "file"';
const SAVE_V7 = "save it again with save -v7";

const SIGNATURES: readonly [start: RegExp, what: string, cure: string][] = [
  [/^\x93NUMPY/, "a NumPy .npy file", ONLY_BY_PATH],
  [/^MATLAB 7\.\d MAT-file/, "a MAT 7.3 file, which is HDF5", SAVE_V7],
  [/^MATLAB \d\.\d MAT-file/, "a MAT-file", ONLY_BY_PATH],
  [/^Octave-1-[LB]/, "in Octave's own binary format", SAVE_V7],
  [/^PK\p{Cc}{2}/u, "a zip archive", `save .xlsx or .ods as CSV. If it is .npz, ${ONLY_BY_PATH}`],
  [/^\x80\p{Cc}/u, "a Python pickle, which is never read", "save the numbers with numpy.save"],
  [/^\xd0\xcf\p{Cc}\xe0/u, "an Excel .xls file", "save it as CSV"],
  [/^\x89HDF/, "an HDF5 file", "save the numbers with Octave's save -v7 or with numpy.save"],
  [/^PAR1\p{Cc}/u, "a Parquet file", "save it as CSV"],
  [/^\p{Cc}\x8b/u, "compressed with gzip", "unpack it, or save it as text if it is an R .rds or .RData file"],
  [/^(\xff\xfe\0\0|\0\0\xfe\xff)/, "UTF-32 text", "save it as UTF-8"],
];

function encodingOf(head: Buffer): string {
  if (head[0] === 0xff && head[1] === 0xfe) return "utf-16le";
  if (head[0] === 0xfe && head[1] === 0xff) return "utf-16be";
  // With no byte-order mark, UTF-16 shows in the zero byte beside each ASCII character.
  let little = 0;
  let big = 0;
  for (let i = 0; i + 1 < head.length; i += 2) {
    if (head[i] !== 0 && head[i + 1] === 0) little++;
    if (head[i] === 0 && head[i + 1] !== 0) big++;
  }
  if (little > head.length / 3) return "utf-16le";
  return big > head.length / 3 ? "utf-16be" : "utf-8";
}

/** Decodes text, and refuses known binary formats by name. Bytes of a legacy code page become U+FFFD. */
class Decoder {
  private head: Buffer = Buffer.alloc(0);
  private decoder: TextDecoder | undefined;

  constructor(private readonly path: string) {}

  decode(bytes: Buffer, more: boolean): string {
    if (this.decoder !== undefined) return this.requireText(this.decoder.decode(bytes, { stream: more }));
    this.head = this.head.length === 0 ? bytes : Buffer.concat([this.head, bytes]);
    if (more && this.head.length < HEAD_BYTES) return "";
    const start = this.head.subarray(0, HEAD_BYTES);
    for (const [signature, what, cure] of SIGNATURES) {
      if (signature.test(start.toString("latin1"))) throw new InputError(`${this.path}: this is ${what}; ${cure}`);
    }
    this.decoder = new TextDecoder(encodingOf(start));
    return this.decode(this.head, more);
  }

  end(): string {
    return this.decode(Buffer.alloc(0), false);
  }

  private requireText(text: string): string {
    if (!text.includes("\0")) return text;
    throw new InputError(`${this.path}: this is a binary file (it holds zero bytes); save it as UTF-8 text`);
  }
}

/** A legacy code page is accepted here and in `streamText`, since its special characters are never part of a number. */
export function* decodeText(path: string, pieces: Iterable<Buffer>): Generator<string> {
  const decoder = new Decoder(path);
  for (const bytes of pieces) yield decoder.decode(bytes, true);
  yield decoder.end();
}

/** Standard input is read by descriptor: when it is a socket, as under Node's `spawn`, it cannot be opened by name. */
function isStandardInput(path: string): boolean {
  return path === "-" || path === "/dev/stdin";
}

export function isPipe(path: string): boolean {
  return isStandardInput(path) || !onFile("read", path, () => statSync(path)).isFile();
}

function decodeWhole(path: string, bytes: Buffer): string {
  const text = new Decoder(path).decode(bytes, false);
  const replaced = text.indexOf("\ufffd");
  if (replaced < 0 || encodingOf(bytes.subarray(0, HEAD_BYTES)) !== "utf-8" || isUtf8(bytes)) return text;
  throw errorAt(path, text, replaced, "a character here is not in UTF-8 or UTF-16; save the file as UTF-8");
}

/** The whole of a file or pipe, refused as soon as it is known to be over `maxBytes`. */
export function readText(path: string, maxBytes: number): string {
  const requireSize = (bytes: number): void => {
    if (bytes > maxBytes) throw new InputError(`${path}: the file is over the limit of ${maxBytes / 2 ** 20} MiB`);
  };
  let descriptor = 0;
  try {
    if (!isStandardInput(path)) descriptor = openSync(path, "r");
    const { size } = fstatSync(descriptor);
    requireSize(size);
    // A pipe shows no size, and a file may grow.
    let buffer = Buffer.allocUnsafe(size + CHUNK_BYTES);
    for (let total = 0; ; ) {
      if (total === buffer.length) buffer = Buffer.concat([buffer], 2 * total);
      const bytes = whenReady(() => readSync(descriptor, buffer, total, buffer.length - total, null));
      if (bytes === 0) return decodeWhole(path, buffer.subarray(0, total));
      total += bytes;
      requireSize(total);
    }
  } catch (error) {
    throw explainFileError(error, "read", path);
  } finally {
    if (descriptor !== 0) closeSync(descriptor);
  }
}

/** The text of a file or pipe, a piece at a time. */
export async function* streamText(path: string, signal?: AbortSignal): AsyncGenerator<string> {
  const decoder = new Decoder(path);
  try {
    const stream = isStandardInput(path) ? process.stdin : createReadStream(path, { highWaterMark: CHUNK_BYTES });
    for await (const bytes of signal ? addAbortSignal(signal, stream) : stream) yield decoder.decode(bytes, true);
    yield decoder.end();
  } catch (error) {
    throw explainFileError(error, "read", path);
  }
}
