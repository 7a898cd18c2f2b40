/** Walks a schema and its data together to the one fault worth reporting, which zod's list of issues buries. */

import { z } from "zod";
import { type Path, showValue, unknownName } from "../../model/input-error.js";

type Schema = z.core.$ZodType;
type Fields = Record<string, unknown>;

interface Fault {
  path: Path;
  problem: string;
  /** Set when a key of the object at `path` is at fault. */
  key?: string;
}

const TYPE_NAMES: Readonly<Record<string, string>> = {
  array: "a list",
  tuple: "a list",
  object: "an object",
  record: "an object",
  int: "a whole number",
  boolean: "true or false",
  null: "null",
};

const nameOfType = (type: string): string => TYPE_NAMES[type] ?? `a ${type}`;
const accepts = (schema: Schema, value: unknown): boolean => z.validate(schema, value);
export const isFields = (value: unknown): value is Fields =>
  typeof value === "object" && value !== null && !Array.isArray(value);

function unwrap(schema: Schema): Schema {
  if (schema instanceof z.ZodLazy) return unwrap(schema.unwrap());
  if (schema instanceof z.ZodPipe) return unwrap(schema.in);
  const definition = schema._zod.def;
  return "innerType" in definition ? unwrap(definition.innerType as Schema) : schema;
}

/** The values of a literal or an enum; none for any other schema. */
function choicesOf(schema: Schema | undefined): unknown[] {
  return [...(schema?._zod.values ?? [])].filter((choice) => choice !== undefined);
}

function describeIssue(issue: z.core.$ZodRawIssue): string | undefined {
  switch (issue.code) {
    case "invalid_type":
      return `expected ${nameOfType(issue.expected)}`;
    case "invalid_value":
      return `expected ${issue.values.map(showValue).join(" or ")}`;
    case "too_small":
    case "too_big": {
      const [limit, closed, open] =
        issue.code === "too_small" ? [issue.minimum, "at least", "above"] : [issue.maximum, "at most", "below"];
      if (issue.origin === "array") return `expected ${closed} ${limit} ${limit === 1 ? "entry" : "entries"}`;
      return issue.origin === "string" ? undefined : `must be ${issue.inclusive ? closed : open} ${limit}`;
    }
    default:
      return undefined;
  }
}

function firstIssue(schema: Schema, value: unknown, path: Path): Fault {
  const issue = z.safeParse(schema, value, { error: describeIssue }).error?.issues[0];
  const inner = (issue?.path ?? []) as Path;
  const culprit = inner.reduce((parent: unknown, step) => (parent as Fields | undefined)?.[step], value);
  return { path: [...path, ...inner], problem: `${issue?.message ?? "not valid"}, got ${showValue(culprit)}` };
}

function missingKey(key: string, schemas: Schema[], path: Path): Fault {
  const choices = schemas.flatMap(choicesOf).map(showValue).join(", ");
  return { path, problem: `missing key "${key}"${choices && ` (${choices})`}` };
}

function unknownKey(schemas: z.ZodObject[], value: Fields, path: Path): Fault | undefined {
  if (!schemas.every(({ def }) => def.catchall instanceof z.ZodNever)) return undefined;
  const known = [...new Set(schemas.flatMap(({ shape }) => Object.keys(shape)))];
  const key = Object.keys(value).find((name) => !known.includes(name));
  return key === undefined ? undefined : { path, key, problem: unknownName("key", key, known) };
}

function objectFault(schema: z.ZodObject, value: Fields, path: Path): Fault | undefined {
  const failing = Object.keys(schema.shape).filter((key) => !accepts(schema.shape[key], value[key]));
  // A wrong `format` explains every unknown key, and an unknown key often explains a missing one.
  const tag = failing.find((key) => key in value && unwrap(schema.shape[key]) instanceof z.ZodLiteral);
  const unknown = tag === undefined ? unknownKey([schema], value, path) : undefined;
  const key = tag ?? failing[0];
  if (unknown !== undefined || key === undefined) return unknown;
  if (!(key in value)) return missingKey(key, [schema.shape[key]], path);
  return findFault(schema.shape[key], value[key], [...path, key]);
}

export function optionsOf(schema: Schema): Schema[] {
  const inner = unwrap(schema);
  return inner instanceof z.ZodUnion ? inner.options.flatMap(optionsOf) : [inner];
}

function unknownTag(options: z.ZodObject[], tag: string, value: Fields, path: Path): Fault {
  const isHome = (schema: Schema): boolean =>
    optionsOf(schema).some(
      (option) => option instanceof z.ZodObject && choicesOf(option.shape[tag]).includes(value[tag]),
    );
  const home = options.flatMap((option) => Object.entries<Schema>(option.shape)).find(([, schema]) => isHome(schema));
  const known = options.flatMap((option) => choicesOf(option.shape[tag]).map(String));
  const problem =
    home === undefined
      ? unknownName(tag, value[tag], known)
      : `${tag} ${showValue(value[tag])} belongs one level down, as in { "${home[0]}": { "${tag}": ${showValue(value[tag])}, ... } }`;
  return { path: [...path, tag], problem };
}

/** Finds the fault in the option that the tag names, or else in the option that has most of the value's keys. */
function objectUnionFault(options: z.ZodObject[], value: Fields, path: Path): Fault | undefined {
  const tag = Object.keys(options[0].shape).find((key) =>
    options.every(({ shape }) => choicesOf(shape[key]).length > 0),
  );
  const tagged = tag === undefined ? options : options.filter(({ shape }) => accepts(shape[tag], value[tag]));
  if (tag !== undefined && tag in value && tagged.length === 0) return unknownTag(options, tag, value, path);

  const shared = ({ shape }: z.ZodObject): number => Object.keys(shape).filter((key) => key in value).length;
  const candidates = tag !== undefined && tag in value ? tagged : [...tagged, ...options];
  const best = candidates.reduce((leader, option) => (shared(option) > shared(leader) ? option : leader));
  const likeliest = candidates.filter((option) => shared(option) === shared(best));
  const unknown = unknownKey(likeliest, value, path);
  if (unknown !== undefined) return unknown;
  if (tag === undefined || tagged.includes(best)) return findFault(best, value, path);
  const tags = options.map(({ shape }) => shape[tag]);
  return missingKey(tag, tags, path);
}

function unionFault(options: Schema[], value: unknown, path: Path): Fault | undefined {
  const objects = options.filter((option) => option instanceof z.ZodObject);
  if (isFields(value) && objects.length > 0) return objectUnionFault(objects, value, path);
  const type = nameOfType(Array.isArray(value) ? "array" : value === null ? "null" : typeof value);
  const sameType = options.find((option) => nameOfType(option._zod.def.type) === type);
  if (sameType !== undefined) return findFault(sameType, value, path);
  const names = options.flatMap((option) =>
    choicesOf(option).length > 0 ? choicesOf(option).map(showValue) : nameOfType(option._zod.def.type),
  );
  return { path, problem: `expected ${[...new Set(names)].join(" or ")}, got ${showValue(value)}` };
}

function innerFault(schema: Schema, value: unknown, path: Path): Fault | undefined {
  if (schema instanceof z.ZodUnion)
    return accepts(schema, value) ? undefined : unionFault(optionsOf(schema), value, path);
  if (schema instanceof z.ZodObject && isFields(value)) return objectFault(schema, value, path);
  if (schema instanceof z.ZodRecord && isFields(value)) {
    const key = Object.keys(value).find((name) => !accepts(schema.valueType, value[name]));
    return key === undefined ? undefined : findFault(schema.valueType, value[key], [...path, key]);
  }
  if ((schema instanceof z.ZodArray || schema instanceof z.ZodTuple) && Array.isArray(value)) {
    const entry = (i: number): Schema =>
      schema instanceof z.ZodArray ? schema.element : (schema.def.items[i] ?? schema.def.rest ?? z.unknown());
    const index = value.findIndex((item, i) => !accepts(entry(i), item));
    return index < 0 ? undefined : findFault(entry(index), value[index], [...path, index]);
  }
  if (schema instanceof z.ZodEnum && typeof value === "string" && !accepts(schema, value)) {
    const name = path.findLast((step) => typeof step === "string") ?? "value";
    return { path, problem: unknownName(name, value, choicesOf(schema).map(String)) };
  }
  return undefined;
}

/** Why `schema` refuses `value`. */
export function findFault(schema: Schema, value: unknown, path: Path): Fault {
  return innerFault(unwrap(schema), value, path) ?? firstIssue(schema, value, path);
}
