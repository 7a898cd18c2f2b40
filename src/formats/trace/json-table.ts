import { InputError, showValue } from "../../model/input-error.js";
import { parseJson, quoteInfinities } from "../json/parse.js";
import { memberOf, outlineObject } from "./json-members.js";
import { type JsonRecord, readJsonRecords } from "./json-records.js";
import { isIndexName } from "./row-names.js";
import { namedCoordinates } from "./select-fields.js";
import type { Source } from "./source.js";
import { lineError, type Row, type Table, type TableHead, type TraceFileOptions } from "./table.js";

type Fields = Record<string, unknown>;

/** The messages of the solver protocol that carry no iterate. */
const OTHER_MESSAGES: readonly unknown[] = ["hello", "case", "evaluate", "project", "done"];
/** Under another name, a list of lists may as well be a matrix or the gradients. `data` is pandas' name. */
const NAMES_OF_TRACES = /^(xs?|trace|history|trajectory|path|points|data)$/i;

/** Whether a file that starts with this text, less its comments, is JSON and not a printed array or a title in brackets. */
export function holdsJson(code: string): boolean {
  if (/^\s*(\[\s*)?\{/.test(code)) return true;
  const [, first, after] = /^[\s[]*\[([^[\]]*)\]?[ \t]*(.?)/.exec(code) ?? [];
  if (first === undefined || /[\d.][\s;]+[-+.\d]/.test(first) || /[-\w"]/.test(after)) return false;
  return /^\s*([-\d"]|NaN|Infinity|null|$)/.test(first);
}

/** Only the coordinates must be finite: Python writes a first residual as Infinity or NaN. */
function parseObject(path: string, { line, text }: JsonRecord): Fields {
  try {
    return parseJson("", quoteInfinities(text, true)) as Fields;
  } catch (error) {
    const place = error instanceof InputError ? /^:(\d+):\d+: (.*)$/s.exec(error.message) : null;
    throw place === null ? error : lineError(path, line + Number(place[1]) - 1, place[2]);
  }
}

const splitEntries = (list: string): string[] => list.split(",").map((entry) => entry.trim());
const unboxed = (value: unknown): unknown => (Array.isArray(value) && value.length === 1 ? unboxed(value[0]) : value);
const isContainer = (value: unknown): value is Fields => typeof value === "object" && value !== null;

function textOf(entry: unknown): string {
  const value = unboxed(entry);
  return typeof value === "string" ? value : (JSON.stringify(value) ?? "");
}

function listedFields(path: string, { line, text }: JsonRecord): string[] {
  if (!text.endsWith("]")) throw lineError(path, line, `expected a closing ], got ${showValue(text)}`);
  // A column vector has each number in a list of its own.
  return splitEntries(text.slice(1, -1).replace(/\[([^[\],]*)\]/g, "$1"));
}

function iterateIn(path: string, { line, text }: JsonRecord, object: Fields, key: string): string[] {
  if (!Object.hasOwn(object, key)) {
    const expected = `an object with the iterate as ${showValue(key)}, or as the key that --variable names`;
    throw lineError(path, line, `expected ${expected}, got ${showValue(text)}`);
  }
  const iterate = unboxed(object[key]);
  const entries: unknown[] = Array.isArray(iterate) ? iterate : [iterate];
  // Parsing loses the trailing zeros that show the precision, so the written text is used if it has the same value. The
  // text may differ because an inner object has the same key.
  const fromKey = text.slice(text.indexOf(JSON.stringify(key)));
  const written = splitEntries(/:\s*\[?([^\]}"]*)/.exec(fromKey)?.[1] ?? "");
  return entries.map((entry, i) => (written[i] && Number(written[i]) === entry ? written[i] : textOf(entry)));
}

/** The keys of an object that has a number under each coordinate's name, as pandas' records do. */
function flatHeader(object: Fields, { dimension, variable, columns }: TraceFileOptions): string[] | undefined {
  const isList = (value: unknown): boolean => isContainer(unboxed(value));
  if (variable !== undefined || isList(object.x) || ("x" in object && dimension === 1)) return undefined;
  const names = Object.keys(object).filter((name) => columns !== undefined || !isIndexName(name));
  const isFlat = names.length >= dimension && !Object.values(object).some(isList);
  return isFlat || columns !== undefined || namedCoordinates(names, dimension) ? names : undefined;
}

/** An object of columns, `{"x1": […], "x2": […]}`, or with each column an object, as pandas writes by default. */
function columnTable(object: Fields, line: number, { dimension }: TraceFileOptions): Table | undefined {
  const columns = Object.values(object).map((column) => (isContainer(column) ? Object.values(column) : []));
  const length = columns[0]?.length;
  const isTable = length > 0 && columns.every((column) => column.length === length && !column.some(isContainer));
  if (!isTable || (Array.isArray(object.x) && length === dimension)) return undefined;
  const rows = columns[0].map((_, k) => ({ line, fields: columns.map((column) => textOf(column[k])) }));
  return {
    width: columns.length,
    header: Object.keys(object),
    indexFields: 0,
    syntax: "json-arrays",
    notes: [],
    async *rows(): AsyncGenerator<Row[]> {
      yield rows;
    },
  };
}

async function recordTable(source: Source, options: TraceFileOptions, alone: boolean): Promise<Table> {
  const { path } = source;
  const { variable } = options;
  let header: string[] | undefined;
  const fieldsOf = (record: JsonRecord): string[] | undefined => {
    if (record.text.startsWith("[")) return listedFields(path, record);
    const object = parseObject(path, record);
    if (OTHER_MESSAGES.includes(unboxed(object.type))) return undefined;
    return header?.map((name) => textOf(object[name])) ?? iterateIn(path, record, object, variable ?? "x");
  };
  async function* rows(): AsyncGenerator<Row[]> {
    for await (const records of readJsonRecords(source)) {
      yield records.flatMap((record) => {
        const fields = fieldsOf(record);
        return fields === undefined ? [] : { line: record.line, fields };
      });
    }
  }
  for await (const records of readJsonRecords(source)) {
    for (const record of records) {
      const object = record.text.startsWith("{") ? parseObject(path, record) : undefined;
      const table = object && alone && variable === undefined ? columnTable(object, record.line, options) : undefined;
      if (table !== undefined) return table;
      header = object && flatHeader(object, options);
      const fields = fieldsOf(record);
      if (fields === undefined) continue;
      const width = fields.at(-1) === "" && header === undefined ? fields.length - 1 : fields.length;
      if (width === 0) throw lineError(path, record.line, `expected numbers, got ${showValue(record.text)}`);
      const kind: Pick<TableHead, "syntax" | "variable"> = object
        ? { syntax: "json-objects", variable }
        : { syntax: "json-arrays" };
      return { width, header, indexFields: 0, ...kind, notes: [], rows };
    }
  }
  throw new InputError(`${path}: no iterates in the file`);
}

/** The member of a lone object that lists the iterates. Nothing if the object is one iterate, or a table. */
function traceMember(path: string, openings: ReadonlyMap<string, string>, variable?: string): string | undefined {
  const isList = (key: string): boolean => openings.get(key)?.startsWith("[") ?? false;
  if (isList(variable ?? "iterates")) return variable ?? "iterates";
  const nested = [...openings.keys()].filter((key) => /^\[[[{]/.test(openings.get(key) ?? ""));
  if (nested.length === 0 || (openings.has(variable ?? "x") && !nested.includes(variable ?? "x"))) return undefined;
  const likely = nested.filter((key) => NAMES_OF_TRACES.test(key));
  if (likely.length === 1 && variable === undefined) return likely[0];
  const lists = nested.slice(0, 12).map(showValue).join(", ");
  throw new InputError(
    `${path}: no key is ${showValue(variable ?? "iterates")}; if the iterates are one of ${lists}, name it with --variable`,
  );
}

export async function openJsonTable(source: Source, isObject: boolean, options: TraceFileOptions): Promise<Table> {
  const openings = isObject ? await outlineObject(source) : undefined;
  const key = openings && traceMember(source.path, openings, options.variable);
  if (key === undefined) return recordTable(source, options, openings !== undefined);
  const table = await recordTable(memberOf(source, key), { ...options, variable: undefined }, false);
  return { ...table, variable: key };
}
