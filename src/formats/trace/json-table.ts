import { InputError, showValue } from "../../model/input-error.js";
import { parseJson } from "../json/parse.js";
import { type JsonRecord, readJsonRecords } from "./json-records.js";
import type { Source } from "./source.js";
import { lineError, type Row, type Table } from "./table.js";

/** The messages of the solver protocol that carry no iterate. */
const OTHER_MESSAGES: readonly unknown[] = ["hello", "case", "evaluate", "project", "done"];
const INSPECTED_LENGTH = 2 ** 16;

export async function holdsJson(source: Source): Promise<boolean> {
  let start = "";
  for await (const piece of source.text()) {
    start += piece;
    if (start.length >= INSPECTED_LENGTH) break;
  }
  const code = start.replace(/\/\*.*?(\*\/|$)|(#|\/\/)[^\r\n]*/gs, "");
  // A title may be in brackets too.
  return /^\s*(\{|\[\s*([-\d[\]{"]|NaN|Infinity|null|$))/.test(code);
}

function parseObject(path: string, { line, text }: JsonRecord): Record<string, unknown> {
  try {
    return parseJson("", text) as Record<string, unknown>;
  } catch (error) {
    const place = error instanceof InputError ? /^:(\d+):\d+: (.*)$/s.exec(error.message) : null;
    throw place === null ? error : lineError(path, line + Number(place[1]) - 1, place[2]);
  }
}

function splitEntries(list: string): string[] {
  return list.split(",").map((entry) => entry.trim());
}

function fieldsOf(path: string, record: JsonRecord): string[] | undefined {
  const { line, text } = record;
  if (text.startsWith("[")) {
    if (!text.endsWith("]")) throw lineError(path, line, `expected a closing ], got ${showValue(text)}`);
    return splitEntries(text.slice(1, -1));
  }
  const { type, x } = parseObject(path, record);
  if (OTHER_MESSAGES.includes(type)) return undefined;
  if (x === undefined)
    throw lineError(path, line, `expected an object with the iterate as "x", got ${showValue(text)}`);
  const entries: unknown[] = Array.isArray(x) ? x : [x];
  // Parsing loses the trailing zeros that show the precision. The text is used unless it is that of some inner "x".
  const written = splitEntries(/"x"\s*:\s*\[?([^\]}"]*)/.exec(text)?.[1] ?? "");
  return entries.map((entry, i) => (written[i] && Number(written[i]) === entry ? written[i] : JSON.stringify(entry)));
}

export async function openJsonTable(source: Source): Promise<Table> {
  async function* rows(): AsyncGenerator<Row[]> {
    for await (const records of readJsonRecords(source)) {
      yield records.flatMap((record) => {
        const fields = fieldsOf(source.path, record);
        return fields === undefined ? [] : { line: record.line, fields };
      });
    }
  }
  for await (const records of readJsonRecords(source)) {
    for (const record of records) {
      const fields = fieldsOf(source.path, record);
      if (fields === undefined) continue;
      const width = fields.at(-1) === "" ? fields.length - 1 : fields.length;
      if (width === 0) throw lineError(source.path, record.line, `expected numbers, got ${showValue(record.text)}`);
      const syntax = record.text.startsWith("[") ? "json-arrays" : "json-objects";
      return { width, indexed: false, syntax, notes: [], rows };
    }
  }
  throw new InputError(`${source.path}: no iterates in the file`);
}
