/**
 * Brings an instance, as Python, Octave and R write it, to the one form that the schema describes. It follows the
 * schema, so it knows where a list or a number belongs. What it cannot mend it leaves for the schema to refuse.
 */

import { z } from "zod";
import { InputError, type Path, showValue } from "../model/input-error.js";
import type { Side } from "../model/instance.js";
import type { Reference, References, Wanted } from "./arrays/references.js";
import { instanceSchema, referenceSchema } from "./instance-schema.js";
import { findFault, isFields, optionsOf } from "./json/schema-fault.js";

type Schema = z.core.$ZodType;
type Fields = Record<string, unknown>;

const INFINITE = /^([+-]?)inf(inity)?$/i;
/** Vectors whose length is not that of x or Ax. */
const OTHER_LENGTHS = ["offsets", "rows", "columns", "values"];

/** jsonlite puts every scalar in a list. */
const unboxed = (value: unknown): unknown => (Array.isArray(value) && value.length === 1 ? unboxed(value[0]) : value);
/** Python's None, Octave's [] and R's NULL. */
const isNothing = (value: unknown): boolean =>
  value === null || (Array.isArray(value) ? value.length === 0 : isFields(value) && Object.keys(value).length === 0);
const isReference = (value: unknown): value is Fields => isFields(value) && "file" in value;

/** A vector that was written as a matrix of one row or one column, or as its only entry. */
function flattened(value: unknown): unknown[] {
  if (!Array.isArray(value)) return [value];
  if (!Array.isArray(value[0])) return value;
  return value.length === 1 ? flattened(value[0]) : value.map(unboxed);
}

/** null for no bound. */
function bound(written: unknown, key: unknown, path: Path): unknown {
  const sign = typeof written === "string" ? INFINITE.exec(written)?.[1] : undefined;
  const value = sign === undefined ? written : Number(`${sign}Infinity`);
  if (value === (key === "lower" ? -Infinity : Infinity)) return null;
  if (value === Infinity || value === -Infinity)
    throw new InputError(`no number meets the ${key} bound ${value}`, path);
  return value;
}

/** A slab with one side is a half-space. */
function slabOf(slab: Fields): Fields {
  const { lower, upper, ...rest } = slab;
  const { normal } = rest;
  if ((lower !== null && upper !== null) || !Array.isArray(normal) || Object.keys(slab).length !== 4) return slab;
  if (lower === null) return upper === null ? { kind: "space" } : { kind: "halfspace", normal, offset: upper };
  if (![lower, ...normal].every((entry) => typeof entry === "number")) return slab;
  return { kind: "halfspace", normal: normal.map((entry) => 0 - entry), offset: 0 - (lower as number) };
}

class Conformer {
  /** The lengths of x and of Ax, from the first vector of each. */
  private readonly shown: Partial<Record<Side, number>> = {};
  /** What can only be completed once A's shape is known. */
  private readonly waiting: ((lengths: Record<Side, number>) => void)[] = [];

  constructor(private readonly references: References) {}

  instance(raw: unknown): unknown {
    const instance = isFields(raw) ? this.conform(instanceSchema, raw, []) : raw;
    if (!isFields(instance)) return instance;
    if (Array.isArray(instance.A) && typeof instance.A[0] === "number") instance.A = this.rowOrColumn(instance.A);
    const { A } = instance;
    const shape = Array.isArray(A) ? [A.length, A[0]?.length] : isFields(A) && Array.isArray(A.shape) ? A.shape : [];
    const [g, f] = shape.map((length) => (Number.isInteger(length) && length > 0 ? length : 1));
    for (const complete of this.waiting) complete({ f: f ?? 1, g: g ?? 1 });
    return instance;
  }

  /** Octave writes a row and a column alike. */
  private rowOrColumn(list: unknown[]): unknown[][] {
    const { f: n, g: m } = this.shown;
    if (list.length > 1 && n === undefined && m === undefined) {
      throw new InputError(`${showValue(list)} may be a row or a column: write it as a list of rows, or give a start`, [
        "A",
      ]);
    }
    return (n === undefined ? m !== 1 : n === 1) ? list.map((entry) => [entry]) : [list];
  }

  private conform(schema: Schema, value: unknown, path: Path): unknown {
    const options = optionsOf(schema);
    const objects = options.filter((option) => option instanceof z.ZodObject);
    const single = unboxed(value);
    if (objects.length > 0 && isFields(single) && !isReference(single)) return this.object(objects, single, path);
    const [first] = options;
    if (first instanceof z.ZodArray) return this.list(first.element, isReference(single) ? single : value, path);
    if (first instanceof z.ZodTuple) return Array.isArray(value) ? flattened(value) : value;
    if (!(first instanceof z.ZodNumber)) return objects.length > 0 ? value : single;

    const key = path.at(-1);
    const isBound = key === "lower" || key === "upper";
    const number = isReference(single) ? unboxed(this.follow(single, isBound ? "bounds" : "number", path)) : single;
    if (isBound) return isNothing(number) ? null : bound(number, key, path);
    if (typeof number === "string") this.requireFinite(number, path);
    return number;
  }

  private object(options: z.ZodObject[], value: Fields, path: Path): Fields {
    const kind = isNothing(value.kind) ? undefined : unboxed(value.kind);
    const shape = options.find(({ shape }) => !("kind" in shape) || z.validate(shape.kind, kind))?.shape;
    if (shape === undefined) return kind === undefined ? value : { ...value, kind };
    const entries = Object.entries(value).flatMap(([key, entry]): [string, unknown][] => {
      // In an array of structs, or a data frame, each kind has the others' fields too, with nothing in them.
      const isOthers = !Object.hasOwn(shape, key) && options.some((option) => Object.hasOwn(option.shape, key));
      if (!Object.hasOwn(shape, key)) return isOthers && isNothing(entry) ? [] : [[key, entry]];
      const isEmptySide = (key === "f" || key === "g") && Array.isArray(entry);
      if (isNothing(entry) && !isEmptySide && shape[key] instanceof z.ZodOptional) return [];
      return [[key, this.conform(shape[key], entry, [...path, key])]];
    });
    return kind === "slab" ? slabOf(Object.fromEntries(entries)) : Object.fromEntries(entries);
  }

  private list(element: Schema, value: unknown, path: Path): unknown {
    const [inner] = optionsOf(element);
    if (inner instanceof z.ZodArray) return this.matrix(value, path);
    if (element instanceof z.ZodNullable) return this.bounds(value, path);
    if (inner instanceof z.ZodNumber) return this.vector(value, path);
    if (!Array.isArray(value)) return isFields(value) ? [this.conform(element, value, path)] : value;
    return value.map((entry, i) => this.conform(element, entry, [...path, i]));
  }

  private vector(value: unknown, path: Path): unknown {
    if (typeof value !== "number" && !Array.isArray(value) && !isReference(value)) return value;
    const vector = isReference(value) ? (this.follow(value, "vector", path) as number[]) : flattened(value);
    const word = vector.findIndex((entry) => typeof entry === "string");
    if (word >= 0) this.requireFinite(vector[word] as string, [...path, word]);
    if (!OTHER_LENGTHS.includes(String(path.at(-1)))) this.shown[sideOf(path)] ??= vector.length;
    return vector;
  }

  private bounds(value: unknown, path: Path): unknown {
    const written = isReference(value) ? (this.follow(value, "bounds", path) as number[]) : flattened(value);
    const key = path.at(-1);
    const bounds = (isNothing(value) ? [null] : written).map((entry, i) =>
      Number.isFinite(entry) ? entry : bound(entry, key, [...path, i]),
    );
    if (bounds.length > 1) this.shown[sideOf(path)] ??= bounds.length;
    // A bare bound holds for every coordinate. A list of one finite number may as well be a list that is too short.
    else if (!Array.isArray(value) || bounds[0] === null) {
      this.waiting.push((lengths) => {
        const length = lengths[sideOf(path)];
        within(path, () => this.references.take(length));
        while (bounds.length < length) bounds.push(bounds[0]);
      });
    }
    return bounds;
  }

  private matrix(value: unknown, path: Path): unknown {
    const isOperator = path.length === 1;
    const read = isReference(value) ? this.follow(value, isOperator ? "operator" : "matrix", path) : value;
    const list = typeof read === "number" ? [read] : read;
    if (!Array.isArray(list)) return isFields(list) ? { ...list } : list;
    if (typeof list[0] !== "number" || list.some(Array.isArray)) {
      return list.map((row, i) => (Array.isArray(row) ? this.vector(row, [...path, i]) : row));
    }
    if (isOperator) return list;
    const rows: unknown[][] = [list];
    this.waiting.push((lengths) => {
      if (lengths[sideOf(path)] === 1) for (const [i, entry] of list.entries()) rows[i] = [entry];
    });
    return rows;
  }

  private follow(value: Fields, wanted: Wanted, path: Path): unknown {
    const reference = this.object([referenceSchema], value, path);
    if (z.validate(referenceSchema, reference))
      return within(path, () => this.references.read(reference as unknown as Reference, wanted));
    const fault = findFault(referenceSchema, reference, path);
    throw new InputError(fault.problem, fault.path);
  }

  private requireFinite(word: string, path: Path): void {
    if (!INFINITE.test(word) && !/^(NaN|NA)$/.test(word)) return;
    const rule = INFINITE.test(word) ? "only a lower or an upper bound may be infinite" : "numbers must be finite";
    throw new InputError(`${word} is not allowed: ${rule}`, path);
  }
}

const sideOf = (path: Path): Side => (path[0] === "g" ? "g" : "f");

function within<T>(path: Path, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw error instanceof InputError ? error.within(...path) : error;
  }
}

export function conformInstance(raw: unknown, references: References): unknown {
  return new Conformer(references).instance(raw);
}
