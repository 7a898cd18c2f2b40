import { type ZodType, z } from "zod";
import { InputError, unlessBadInput } from "../model/input-error.js";
import { LIMITS } from "../model/limits.js";
import { errorAt } from "./file-error.js";
import { offsetOf } from "./json/locate.js";
import { parseJson } from "./json/parse.js";
import { findFault } from "./json/schema-fault.js";
import { readText } from "./text.js";

/**
 * Reads JSON, with comments and trailing commas allowed. A fault is an InputError that begins `FILE:LINE:COLUMN:`.
 * `validate` checks what the schema cannot, and throws an InputError whose `path` leads to the fault.
 */
export function readJsonFile<T>(path: string, schema: ZodType<T>, validate?: (data: T) => void): T {
  return decode(path, readText(path, LIMITS.fileBytes), schema, validate);
}

/** The same for a file that holds either one value, or one object on each line. */
export function readJsonOrLines<T>(path: string, schema: ZodType<T>, validate?: (data: T) => void): T[] {
  const text = readText(path, LIMITS.fileBytes);
  if (!/^\s*\{.*\}\s*\n\s*\{/.test(text)) return [decode(path, text, schema, validate)];
  return text.split("\n").flatMap((line, before) => {
    if (line.trim() === "") return [];
    const attempt = unlessBadInput(() => decode(path, line, schema, validate));
    // Decoded again in its place, so that the message has the right line.
    return [attempt ?? decode(path, "\n".repeat(before) + line, schema, validate)];
  });
}

function decode<T>(path: string, text: string, schema: ZodType<T>, validate?: (data: T) => void): T {
  const raw = parseJson(path, text);
  // Parsing would collect every fault, which takes gigabytes when all of a large matrix is wrong.
  if (!z.validate(schema, raw)) {
    const fault = findFault(schema, raw, []);
    throw errorAt(path, text, offsetOf(text, fault.path, fault.key), new InputError(fault.problem, fault.path).message);
  }
  const data = schema.parse(raw);
  try {
    validate?.(data);
  } catch (error) {
    throw error instanceof InputError ? errorAt(path, text, offsetOf(text, error.path), error.message) : error;
  }
  return data;
}
