/** Tells the kinds of text apart. */

import { InputError, showValue } from "../../model/input-error.js";
import { openDelimitedTable } from "./delimited-table.js";
import { holdsJson, openJsonTable } from "./json-table.js";
import { openPrintedTable, printedStyle } from "./printed-table.js";
import { namedCoordinates } from "./select-fields.js";
import type { Source } from "./source.js";
import { type Table, TRACE_LIMITS, type TraceFileOptions } from "./table.js";

const INSPECTED_LENGTH = 2 ** 16;

async function tableOf(source: Source, options: TraceFileOptions): Promise<Table> {
  let start = "";
  for await (const piece of source.text()) {
    start += piece;
    if (start.length >= INSPECTED_LENGTH) break;
  }
  const code = start.replace(/\/\*.*?(\*\/|$)|(#|\/\/)[^\r\n]*/gs, "");
  if (holdsJson(code)) return openJsonTable(source, /^\s*\{/.test(code), options);
  const style = printedStyle(start);
  // If the coordinates have columns of their own, a printed array beside them is not the iterate.
  const names = code
    .trimStart()
    .split(/[\r\n]/, 1)[0]
    .split(/[\s,;|"]+/);
  const hasColumns =
    options.columns !== undefined
      ? !/^[\s(]*(array\()?\[/.test(code)
      : namedCoordinates(names, Math.max(2, options.dimension));
  return style === undefined || (hasColumns && style !== "R")
    ? openDelimitedTable(source, options)
    : openPrintedTable(source, style, options);
}

export async function openTable(source: Source, options: TraceFileOptions): Promise<Table> {
  const table = await tableOf(source, options);
  if (table.width > TRACE_LIMITS.rowFields) {
    const limit = `the limit of ${TRACE_LIMITS.rowFields}; save one iterate a row`;
    throw new InputError(`${source.path}: rows of ${table.width} fields are over ${limit}`);
  }
  if (options.variable === undefined || table.variable !== undefined) return table;
  const cure = table.header === undefined ? "leave it out" : "choose fields with --columns";
  throw new InputError(`${source.path}: --variable ${showValue(options.variable)}: the file names no arrays; ${cure}`);
}
