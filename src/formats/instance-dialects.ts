/**
 * Brings an instance, as Python, Octave and R write it, to the one form that the schema describes. It follows the
 * schema, so it knows where a list or a number belongs. What it cannot mend it leaves for the schema to refuse.
 */

import { z } from "zod";
import { PER_COORDINATE } from "../geometry/sets/kind.js";
import { SETS } from "../geometry/sets.js";
import { InputError, type Path, showValue } from "../model/input-error.js";
import type { Side } from "../model/instance.js";
import { LIMITS } from "../model/limits.js";
import { requireFewConstraints, wrongLength } from "../model/validate.js";
import type { Reference, References, Wanted } from "./arrays/references.js";
import { sizeOf } from "./arrays/stored-array.js";
import { instanceSchema, referenceSchema } from "./instance-schema.js";
import { findFault, isFields, optionsOf } from "./json/schema-fault.js";

type Schema = z.core.$ZodType;
type Fields = Record<string, unknown>;

const INFINITE = /^([+-]?)inf(inity)?$/i;
/** Vectors whose length is not that of x or Ax. */
const OTHER_LENGTHS = ["rows", "columns", "values"].concat(
  SETS.flatMap(({ fields }) => Object.keys(fields).filter((key) => fields[key] === "list")),
);
/** The kinds of set that are written without a vector, but take a number for each coordinate when they are used. */
const WITHOUT_VECTORS: unknown[] = SETS.filter(
  ({ kind, fields }) => kind !== "space" && !Object.values(fields).some((field) => PER_COORDINATE.includes(field)),
).map(({ kind }) => kind);

/** jsonlite puts every scalar in a list. */
const unboxed = (value: unknown): unknown => (Array.isArray(value) && value.length === 1 ? unboxed(value[0]) : value);
/** Python's None, Octave's [] and R's NULL. */
const isNothing = (value: unknown): boolean =>
  value === null || (Array.isArray(value) ? value.length === 0 : isFields(value) && Object.keys(value).length === 0);
const isReference = (value: unknown): value is Fields => isFields(value) && "file" in value;

/** What `z.validate` says of a kind. That is slow to say no, and a file may have 100,000 constraints. */
function isOfKind(schema: Schema, kind: unknown): boolean {
  return schema instanceof z.ZodLiteral ? schema.values.has(kind as string) : z.validate(schema, kind);
}

/** A vector that was written as a matrix of one row or one column, or as its only entry. */
function flattened(value: unknown): unknown[] {
  if (!Array.isArray(value)) return [value];
  if (!value.some(Array.isArray)) return value;
  return value.length === 1 ? flattened(value[0]) : value.map(unboxed);
}

/** null for no bound. */
function bound(written: unknown, key: unknown, path: Path): unknown {
  if (isNothing(written)) return null;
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

/** The lengths of x and of Ax. Nothing if A is malformed or too large, for which it is refused later. */
function lengthsOf(A: unknown): Record<Side, number> | undefined {
  const shape = Array.isArray(A) ? [A.length, A[0]?.length] : isFields(A) && Array.isArray(A.shape) ? A.shape : [];
  const [g, f] = shape;
  if (![g, f].every((length) => Number.isInteger(length) && length > 0)) return undefined;
  if (Array.isArray(A)) return Math.max(g, f) > LIMITS.dimension ? undefined : { f, g };
  if (Math.max(g, f) <= LIMITS.sparseDimension) return { f, g };
  const limit = `the limit of ${LIMITS.sparseDimension} rows or columns`;
  throw new InputError(`${g} × ${f} is beyond ${limit}`, ["A", "shape", g > LIMITS.sparseDimension ? 0 : 1]);
}

/** It goes over an instance twice: to measure what the references and the single bounds stand for, and to read that. */
class Conformer {
  /** The lengths of x and of Ax, from the first vector of each. */
  private readonly shown: Partial<Record<Side, number>> = {};
  /** What can only be completed once A's shape is known. */
  private readonly waiting: ((lengths: Record<Side, number>) => void)[] = [];

  constructor(
    private readonly references: References,
    private readonly pass: "measure" | "read",
  ) {}

  instance(raw: unknown): unknown {
    const instance = isFields(raw) ? this.conform(instanceSchema, raw, []) : raw;
    if (!isFields(instance)) return instance;
    if (Array.isArray(instance.A) && typeof instance.A[0] === "number") instance.A = this.rowOrColumn(instance.A);
    const lengths = lengthsOf(instance.A);
    if (lengths !== undefined) for (const complete of this.waiting) complete(lengths);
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
    if (isBound) return bound(number, key, path);
    if (typeof number === "string") this.requireFinite(number, path);
    return number;
  }

  private object(options: z.ZodObject[], value: Fields, path: Path): Fields {
    const kind = isNothing(value.kind) ? undefined : unboxed(value.kind);
    const shape = options.find(({ shape }) => !("kind" in shape) || isOfKind(shape.kind, kind))?.shape;
    if (shape === undefined) return kind === undefined ? value : { ...value, kind };
    const entries = Object.entries(value).flatMap(([key, entry]): [string, unknown][] => {
      // In an array of structs, or a data frame, each kind has the others' fields too, with nothing in them.
      const isOthers = !Object.hasOwn(shape, key) && options.some((option) => Object.hasOwn(option.shape, key));
      if (!Object.hasOwn(shape, key)) return isOthers && isNothing(entry) ? [] : [[key, entry]];
      const isEmptySide = (key === "f" || key === "g") && Array.isArray(entry);
      if (isNothing(entry) && !isEmptySide && shape[key] instanceof z.ZodOptional) return [];
      return [[key, this.conform(shape[key], entry, [...path, key])]];
    });
    if (WITHOUT_VECTORS.includes(kind)) this.countCoordinates(path);
    return kind === "slab" ? slabOf(Object.fromEntries(entries)) : Object.fromEntries(entries);
  }

  private list(element: Schema, value: unknown, path: Path): unknown {
    const [inner] = optionsOf(element);
    if (inner instanceof z.ZodArray) return this.matrix(value, path);
    if (element instanceof z.ZodNullable) return this.bounds(value, path);
    if (inner instanceof z.ZodNumber) return this.vector(value, path);
    if (!Array.isArray(value)) return isFields(value) ? [this.conform(element, value, path)] : value;
    requireFewConstraints(value.length, path);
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
    // A single bound holds for every coordinate, even in a list: jsonlite writes 0 as [0].
    else if (bounds.length === 1) {
      this.countCoordinates(path);
      this.waiting.push((lengths) => {
        const length = this.pass === "read" ? lengths[sideOf(path)] : 1;
        while (bounds.length < length) bounds.push(bounds[0]);
      });
    }
    return bounds;
  }

  /** For what is written in a few characters, but takes a number for each coordinate when it is used. */
  private countCoordinates(path: Path): void {
    if (this.pass === "read") return;
    this.waiting.push((lengths) => within(path, () => this.references.take(lengths[sideOf(path)])));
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
    if (!z.validate(referenceSchema, reference)) {
      const fault = findFault(referenceSchema, reference, path);
      throw new InputError(fault.problem, fault.path);
    }
    const valid = reference as unknown as Reference;
    if (this.pass === "read") return within(path, () => this.references.read(valid, wanted));
    const shape = within(path, () => this.references.measure(valid, wanted));
    // A flat A is short, and is shown in a message if it may be a row or a column.
    if (wanted === "operator" && shape.length < 2) return within(path, () => this.references.read(valid, wanted));
    return this.standIn(shape, wanted, path);
  }

  /** As much of an unread array as measuring needs: the shape of A, and of other arrays whether they are one number. */
  private standIn(shape: number[], wanted: Wanted, path: Path): unknown {
    if (wanted === "operator") return { shape };
    const ones = (length: number): number[] => (length === 1 ? [1] : [1, 1]);
    const size = sizeOf(shape);
    if (wanted === "matrix") return shape.length === 2 ? [ones(shape[1])] : ones(size);
    if (!OTHER_LENGTHS.includes(String(path.at(-1)))) {
      this.waiting.push((lengths) => {
        const length = lengths[sideOf(path)];
        if (size > length) throw wrongLength(length, size, path);
      });
    }
    return ones(size);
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

/** Holds the sizes that an instance declares or refers to against the limits, before any memory is spent on them. */
export function measureInstance(raw: unknown, references: References): void {
  new Conformer(references, "measure").instance(raw);
}

/** For an instance that has been measured. */
export function conformInstance(raw: unknown, references: References): unknown {
  return new Conformer(references, "read").instance(raw);
}
