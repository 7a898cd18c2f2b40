import { randomUUID } from "node:crypto";
import { chmodSync, lstatSync, mkdirSync, renameSync, rmSync, writeFileSync, writeSync } from "node:fs";
import { dirname, join } from "node:path";
import { explainFileError } from "./file-error.js";
import { whenReady } from "./when-ready.js";

/** Written by descriptor: opening them by name fails on a socket and truncates a redirected file. */
const STANDARD_STREAMS: ReadonlyMap<string, number> = new Map([
  ["/dev/stdout", 1],
  ["/dev/stderr", 2],
]);

function writeAll(descriptor: number, bytes: Buffer): void {
  for (let done = 0; done < bytes.length; ) done += whenReady(() => writeSync(descriptor, bytes, done));
}

function replaceFile(path: string, text: string, mode: number | undefined): void {
  const temporary = join(dirname(path), `.fejer-${randomUUID()}.tmp`);
  try {
    writeFileSync(temporary, text, { flag: "wx" });
    if (mode !== undefined) chmodSync(temporary, mode);
    renameSync(temporary, path);
  } finally {
    rmSync(temporary, { force: true });
  }
}

/** Writes a file so that no reader sees half of it. A link, device or pipe is written through, and stays what it is. */
export function writeFileAtomic(path: string, text: string): void {
  try {
    const stream = STANDARD_STREAMS.get(path);
    if (stream !== undefined) {
      writeAll(stream, Buffer.from(text));
      return;
    }
    mkdirSync(dirname(path), { recursive: true });
    const existing = lstatSync(path, { throwIfNoEntry: false });
    if (existing === undefined || existing.isFile()) replaceFile(path, text, existing?.mode);
    else writeFileSync(path, text);
  } catch (error) {
    throw explainFileError(error, "write", path);
  }
}
