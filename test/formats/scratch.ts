import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { openTrace, type SavedIterate, type TraceFileOptions } from "../../src/formats/trace/read-trace.js";
import { InputError } from "../../src/model/input-error.js";
import { SHARED_FOLDER } from "../setup-folder.js";

export const folder: string = SHARED_FOLDER;

export function saved(content: string | Uint8Array, name = "file"): string {
  const path = join(folder, name);
  writeFileSync(path, content);
  return path;
}

export const ENCODINGS: Readonly<Record<string, (text: string) => Buffer>> = {
  "UTF-8": (text) => Buffer.from(text),
  "UTF-8 with BOM": (text) => Buffer.from(`\ufeff${text}`),
  "UTF-16LE": (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
  "UTF-16BE": (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
  "UTF-16LE without BOM": (text) => Buffer.from(text, "utf16le"),
  "UTF-16BE without BOM": (text) => Buffer.from(text, "utf16le").swap16(),
};

/** The message of the InputError that `action` must throw, without the scratch folder. */
export async function refusal(action: () => unknown): Promise<string> {
  try {
    await action();
  } catch (error) {
    if (error instanceof InputError) return error.message.replaceAll(join(folder, "/"), "");
    throw error;
  }
  throw new Error("expected an InputError");
}

export interface WholeTrace {
  description: string;
  count: number;
  precision?: "single";
  iterates: SavedIterate[];
  points: number[][];
}

export async function readPath(path: string, options: TraceFileOptions): Promise<WholeTrace> {
  const trace = await openTrace(path, options);
  const iterates: SavedIterate[] = [];
  for await (const batch of trace.batches(1000)) iterates.push(...batch);
  return { ...trace, iterates, points: iterates.map(({ x }) => [...x]) };
}

export function read(content: string | Uint8Array, options: Partial<TraceFileOptions> = {}): Promise<WholeTrace> {
  return readPath(saved(content), { dimension: 2, ...options });
}

/** A .npy file of doubles. */
export function npy(shape: number[], values: ArrayLike<number>, byColumn = false): Buffer {
  const header = `{'descr': '<f8', 'fortran_order': ${byColumn ? "True" : "False"}, 'shape': (${shape},), }`;
  const start = Buffer.from(`\x93NUMPY\x01\0\x76\0${header.padEnd(117)}\n`, "latin1");
  return Buffer.concat([start, Buffer.from(Float64Array.from(values).buffer)]);
}
