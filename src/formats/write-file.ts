import { randomUUID } from "node:crypto";
import * as fs from "node:fs";
import { dirname, sep } from "node:path";
import { InputError } from "../model/input-error.js";
import { explainFileError, onFile } from "./file-error.js";
import { pathFrom } from "./paths.js";
import { whenReady } from "./when-ready.js";

/** Written by descriptor: opening them by name fails on a socket and truncates a redirected file. */
const STANDARD_STREAMS: ReadonlyMap<string, number> = new Map([
  ["/dev/stdout", 1],
  ["/dev/stderr", 2],
]);
const BUFFERED_CHARACTERS = 2 ** 16;

const temporaryIn = (folder: string): string => `${folder}${sep}.fejer-${randomUUID()}.tmp`;

/** The regular file, present or not, that `path` leads to. None for a device, a pipe or a descriptor's name. */
function replaceableFile(path: string): string | undefined {
  if (STANDARD_STREAMS.has(path) || /^\/(dev|proc\/\w+)\/fd\//.test(path)) return undefined;
  const existing = fs.statSync(path, { throwIfNoEntry: false });
  if (existing?.isDirectory() || path.endsWith("/")) throw new InputError(`${path}: cannot write: it is a directory`);
  if (existing !== undefined && !existing.isFile()) return undefined;
  if (!fs.lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) return path;
  return replaceableFile(pathFrom(dirname(path), fs.readlinkSync(path)));
}

/**
 * A file that appears whole or not at all: it is written under another name, and renamed at the end. A link stays a
 * link, and a device or a pipe is written through.
 */
export class OutputFile {
  private descriptor: number | undefined;
  private replacing: { temporary: string; file: string } | undefined;
  private pending = "";

  constructor(private readonly path: string) {
    this.guarded(() => {
      const file = replaceableFile(path);
      if (file === undefined) {
        this.descriptor = STANDARD_STREAMS.get(path) ?? fs.openSync(path, "w");
        return;
      }
      fs.mkdirSync(dirname(file), { recursive: true });
      const temporary = temporaryIn(dirname(file));
      this.descriptor = fs.openSync(temporary, "wx");
      this.replacing = { temporary, file };
      const mode = fs.statSync(file, { throwIfNoEntry: false })?.mode;
      if (mode !== undefined) fs.fchmodSync(this.descriptor, mode);
    });
  }

  write(text: string): void {
    this.pending += text;
    if (this.pending.length > BUFFERED_CHARACTERS) this.flush();
  }

  flush(): void {
    const { descriptor } = this;
    const bytes = Buffer.from(this.pending);
    this.pending = "";
    if (descriptor === undefined) return;
    // A write that fills the disk stops short without an error. The next write raises the error.
    this.guarded(() => {
      for (let done = 0; done < bytes.length; ) done += whenReady(() => fs.writeSync(descriptor, bytes, done));
    });
  }

  /** Puts the file in its place. After a failure, this does nothing. */
  finish(): void {
    this.flush();
    this.guarded(() => {
      this.close();
      if (this.replacing !== undefined) fs.renameSync(this.replacing.temporary, this.replacing.file);
      this.replacing = undefined;
    });
  }

  /** Leaves an older file as it was. After `finish`, this does nothing. */
  discard(): void {
    try {
      this.close();
    } catch {
      // An error in closing does not matter, since the file is being discarded.
    }
    if (this.replacing !== undefined) fs.rmSync(this.replacing.temporary, { force: true });
    this.replacing = undefined;
  }

  private close(): void {
    const { descriptor } = this;
    this.descriptor = undefined;
    if (descriptor !== undefined && !STANDARD_STREAMS.has(this.path)) fs.closeSync(descriptor);
  }

  private guarded(action: () => void): void {
    try {
      action();
    } catch (error) {
      this.discard();
      throw explainFileError(error, "write", this.path);
    }
  }
}

export function writeFileAtomic(path: string, text: string | Iterable<string>): void {
  const file = new OutputFile(path);
  try {
    for (const piece of typeof text === "string" ? [text] : text) file.write(piece);
    file.finish();
  } finally {
    file.discard();
  }
}

/** Throws what writing to `path` would, so that a long run is not made in vain. It leaves nothing behind. */
export function requireWritable(path: string): void {
  if (path === "") throw new InputError("the name of an output file is empty");
  onFile("write", path, () => {
    const file = replaceableFile(path);
    if (file === undefined) {
      // Opening a pipe and closing it again would end its reader's input.
      if (!STANDARD_STREAMS.has(path)) fs.accessSync(path, fs.constants.W_OK);
      return;
    }
    let folder = dirname(file);
    while (!fs.existsSync(folder) && folder !== dirname(folder)) folder = dirname(folder);
    const trial = temporaryIn(folder);
    try {
      fs.writeFileSync(trial, "\n", { flag: "wx" });
    } finally {
      if (fs.existsSync(trial)) fs.rmSync(trial);
    }
  });
}
