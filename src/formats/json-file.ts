import { type ZodType, z } from "zod";
import { InputError, unlessBadInput } from "../model/input-error.js";
import { LIMITS } from "../model/limits.js";
import { errorAt } from "./file-error.js";
import { offsetOf } from "./json/locate.js";
import { setAsideLongLists } from "./json/long-lists.js";
import { requireMatrixSize } from "./json/matrix-size.js";
import { parseJson } from "./json/parse.js";
import { findFault } from "./json/schema-fault.js";
import { readText } from "./text.js";

/** Each step may throw an InputError whose `path` leads to the fault. */
export interface Decoding<T> {
  schema: ZodType<T>;
  /** Checks sizes. Every value in the file is measured before any value is decoded further. */
  measure?(raw: unknown): void;
  /** Brings other spellings of the data to the one that the schema describes. */
  conform?(raw: unknown): unknown;
  /** Checks what the schema cannot. */
  validate?(data: T): unknown;
}

/** Reads JSON, with comments and trailing commas allowed. A fault is an InputError that begins `FILE:LINE:COLUMN:`. */
export function readJsonFile<T>(
  path: string,
  schema: ZodType<T>,
  validate?: (data: T) => void,
  maxBytes: number = LIMITS.fileBytes,
): T {
  return decodeJson(path, readText(path, maxBytes), { schema, validate });
}

/** For text that holds either one value, or one object on each line. */
export function decodeJsonOrLines<T>(path: string, text: string, decoding: Decoding<T>): T[] {
  if (!/^\s*\{.*\}\s*\n\s*\{/.test(text)) return [decodeJson(path, text, decoding)];
  const measured = text
    .split("\n")
    .flatMap((line, before) => (line.trim() === "" ? [] : [parseAndMeasure(path, line, before, decoding)]));
  return measured.map((finish) => finish());
}

export function decodeJson<T>(path: string, text: string, decoding: Decoding<T>): T {
  return parseAndMeasure(path, text, 0, decoding)();
}

/** Parses and measures a value that has `before` lines above it. The function that is returned does the rest. */
function parseAndMeasure<T>(
  path: string,
  text: string,
  before: number,
  { schema, measure, conform, validate }: Decoding<T>,
): () => T {
  // The lines above are added only for an error message, which must give the right line number.
  const inPlace = (): string => "\n".repeat(before) + text;
  const faultAt = (offset: number, message: string): InputError => errorAt(path, inPlace(), before + offset, message);
  const located = <Result>(step: () => Result): Result => {
    try {
      return step();
    } catch (error) {
      throw error instanceof InputError ? faultAt(offsetOf(text, error.path), error.message) : error;
    }
  };
  const parse = (source: string): unknown => {
    requireMatrixSize(path, source);
    return parseJson(path, source);
  };
  const written = before === 0 ? parse(text) : (unlessBadInput(() => parse(text)) ?? parse(inPlace()));
  located(() => measure?.(written));
  return () => {
    const raw = conform === undefined ? written : located(() => conform(written));
    const putBack = setAsideLongLists(raw);
    // Parsing would collect every fault, which takes gigabytes when all of a large matrix is wrong.
    if (!z.validate(schema, raw)) {
      const fault = findFault(schema, raw, []);
      throw faultAt(offsetOf(text, fault.path, fault.key), new InputError(fault.problem, fault.path).message);
    }
    const data = schema.parse(raw);
    putBack(data);
    located(() => validate?.(data));
    return data;
  };
}
