/** Lists every way to read a table as iterates of the right dimension, and requires that there is exactly one. */

import { InputError, showValue } from "../../model/input-error.js";
import { countsFromZero, isCounting } from "./number-text.js";
import { namesCoordinates } from "./row-names.js";
import { namesCounter } from "./select-fields.js";
import type { Survey } from "./survey.js";
import { plural, repeatedHeader, type Table, type TraceFileOptions } from "./table.js";

export interface Reading {
  layout: "rows" | "columns";
  /** 1 if the first row only numbers the fields. */
  skippedRows: 0 | 1;
  /** 1 if the first chosen field only numbers the rows. */
  skippedFields: 0 | 1;
}

interface Evidence {
  table: Table;
  fields: readonly number[];
  survey: Survey;
  options: TraceFileOptions;
}

/** Whether the first row is `0,1,2`, which pandas writes above unnamed columns. */
function numberedHeader({ table, survey, options }: Evidence): "no" | "maybe" | "yes" {
  // A variable of Octave has no header.
  const mayHaveOne = table.syntax === "delimited" && table.header === undefined && table.variable === undefined;
  if (!mayHaveOne || options.header === false || survey.rows < 2) return "no";
  const names = survey.first.row.fields.slice(table.indexFields, table.width);
  if (!countsFromZero(names)) return "no";
  // A program that writes 3.0 or 2.50 below would not have written a bare 0 as data, except to start a counter.
  const startsCounter = survey.counts[0] && table.width > options.dimension;
  return !startsCounter && survey.tallies.some((tally) => tally.pointZero || tally.padded) ? "yes" : "maybe";
}

function rowReadings(evidence: Evidence): Reading[] {
  const { table, fields, survey, options } = evidence;
  const extra = fields.length - options.dimension;
  const automatic = options.columns === undefined;
  const named = automatic && namesCounter(table.header?.[fields[0]]);
  const skips = ({ no: [0], maybe: [0, 1], yes: [1] } as const)[numberedHeader(evidence)];
  return skips.flatMap((skippedRows): Reading[] => {
    const counter = automatic && survey.counts[skippedRows] && (named || survey.rows - skippedRows > 1);
    if (extra === 0 && !(named && counter)) return [{ layout: "rows", skippedRows, skippedFields: 0 }];
    const droppable = extra === 1 && counter && (table.syntax !== "json-objects" || named);
    return droppable ? [{ layout: "rows", skippedRows, skippedFields: 1 }] : [];
  });
}

function columnReadings(evidence: Evidence): Reading[] {
  const { table, fields, survey, options } = evidence;
  if (table.syntax === "json-objects") return [];
  if (options.layout === undefined) {
    const names = table.header === undefined ? [] : fields.map((field) => table.header?.[field] ?? "");
    if (options.columns !== undefined || (fields.length > 1 && namesCoordinates(names))) return [];
  }
  const header = numberedHeader(evidence);
  if (survey.rows === options.dimension && header !== "yes")
    return [{ layout: "columns", skippedRows: 0, skippedFields: 0 }];
  const counter =
    fields.length > 1 && options.header !== false && isCounting(fields.map((field) => survey.first.row.fields[field]));
  const droppable = survey.rows === options.dimension + 1 && (counter || header !== "no");
  return droppable ? [{ layout: "columns", skippedRows: 1, skippedFields: 0 }] : [];
}

function describeShape({ table, fields, survey, options }: Evidence): string {
  const besides =
    options.columns !== undefined ? " chosen by --columns" : table.indexFields > 0 ? " beside the row names" : "";
  return `${plural(survey.rows, "row")} of ${plural(fields.length, "number")}${besides}`;
}

function adviseOnMisfit({ table, fields, survey, options }: Evidence): string {
  const { dimension, layout, columns } = options;
  const isObject = table.syntax === "json-objects";
  if (isObject && table.header === undefined) return "";
  if (layout !== "columns" && survey.rows === dimension && !isObject && fields.length <= dimension)
    return "; pass --layout columns if each column is an iterate";
  if (layout === "columns") {
    if (survey.rows === dimension + 1) return "; pass --header if the first row is a header";
    return fields.length === dimension ? "; pass --layout rows if each row is an iterate" : "";
  }
  if (columns !== undefined) return "";
  if (fields.length === dimension)
    return `; field ${fields[0] + 1} looks like a counter: pass --columns ${fields[0] + 1}- if it is not`;
  if (fields.length < dimension) return "";
  // No fields are suggested: nothing shows whether the extra ones come first or last, and a wrong guess would be read.
  const names = (table.header ?? table.commentNames)?.filter(Boolean);
  const how = names ? `by position from 1 or by name, from ${showValue(names.join(", "))}` : "by position from 1";
  const turned =
    survey.rows === dimension && !isObject ? ", or pass --layout columns if each column is an iterate" : "";
  return `; say which fields are the coordinates with --columns, ${how}${turned}`;
}

export function chooseReading(path: string, evidence: Evidence): Reading {
  const { survey, options } = evidence;
  const { repeatLine } = survey;
  if (repeatLine !== undefined && numberedHeader(evidence) === "yes") {
    throw repeatedHeader(path, repeatLine, survey.first.row.fields);
  }
  const asRows = options.layout === "columns" ? [] : rowReadings(evidence);
  // A single column that can be read as one-dimensional iterates is never read as one iterate.
  const onlyRows = options.layout === "rows" || (asRows.length > 0 && evidence.fields.length === 1);
  const asColumns = onlyRows ? [] : columnReadings(evidence);
  if (asRows.length + asColumns.length === 1) return asRows[0] ?? asColumns[0];

  const where = `${path}:${survey.first.row.line}`;
  const shape = describeShape(evidence);
  if (asRows.length + asColumns.length === 0) {
    const wanted = `iterates of dimension ${options.dimension}${options.layout ? ` in ${options.layout}` : ""}`;
    throw new InputError(`${where}: expected ${wanted}, got ${shape}${adviseOnMisfit(evidence)}`);
  }
  const doubts: string[] = [];
  if (asRows.length > 0 && asColumns.length > 0) {
    doubts.push(`with ${shape}, an iterate may be a row or a column: pass --layout rows or --layout columns`);
  }
  if (asRows.length > 1) {
    const row = showValue(survey.first.row.fields.join(" "));
    doubts.push(`${row} may be a header or an iterate: pass --header or --no-header`);
  }
  throw new InputError(`${where}: ${doubts.join("; and ")}`);
}
