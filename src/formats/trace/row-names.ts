/** Tells row names, which pandas calls the index, from a first column of data, by the signs that R and pandas leave. */

import { showValue } from "../../model/input-error.js";
import { isCounting, isValue, parseNumeral, resemblesValue } from "./number-text.js";
import { areSameFields, filledWidth, lineError, type Row, type SampleRow, type TraceFileOptions } from "./table.js";

export const firstFields = (rows: readonly Row[]): string[] => rows.map(({ fields }) => fields[0]);
export const areLabels = (fields: readonly string[]): boolean => fields.length > 0 && !fields.some(resemblesValue);

/** The rows below the first row, up to any repeat of that row. An appended table starts its row names afresh. */
export function rowsUntilRepeat<T extends Row>([first, ...below]: readonly T[]): T[] {
  const repeat = below.findIndex(({ fields }) => areSameFields(fields, first.fields));
  return repeat < 0 ? below : below.slice(0, repeat);
}

/** Names that a program makes up, or that number iterates, say nothing about where the coordinates are. */
export function namesCoordinates(names: readonly string[]): boolean {
  return !names.every((name) => /^(V|Var|Column|col|k|it|iter|iterate|iteration|step)?[ _.=]?\d+$/i.test(name));
}

/** Whether the fields could number rows that were filtered or sorted: they are whole, and none comes twice. */
export function areRowNumbers(fields: readonly string[]): boolean {
  const isWhole = (field: string): boolean => Number.isInteger(parseNumeral(field)?.value);
  return fields.every(isWhole) && new Set(fields).size === fields.length;
}

/** R puts row names in quotes, and leaves the numbers beside them bare. */
export function areQuotedRowNames(rows: readonly SampleRow[]): boolean {
  const isNamed = ({ fields, quoted }: SampleRow): boolean =>
    quoted[0] && !/^-?\d*\.\d+(e.*)?$/i.test(fields[0]) && fields.some((field, i) => !quoted[i] && isValue(field));
  return rows.length > 0 && rows.every(isNamed);
}

/** What stands above row names: nothing, or the name that pandas, readr or jsonlite gives to such a column. */
export function isIndexName(name: string): boolean {
  return /^(Unnamed: \d+(\.\d+)?|\.\.\.1|_row|row[._]?names?)?$/i.test(name);
}

/** How many columns at the start of a table with this header hold row names. */
export function countIndexFields(header: readonly string[], data: readonly Row[]): number {
  const isIndex = (name: string, field: number): boolean => {
    if (isIndexName(name)) return true;
    const column = data.map(({ fields }) => fields[field] ?? "");
    // These are the names from pandas' reset_index and R's read.csv. Data may have them too, so the column must agree.
    if (/^(index|level_\d)$/.test(name)) return areRowNumbers(column);
    if (!/^X(\.\d+)?$/.test(name) || header.some((other) => /^y$/i.test(other))) return false;
    const isMadeUp = !namesCoordinates(header.slice(field + 1));
    return isMadeUp ? areRowNumbers(column) : column.length > 1 && column[0] === "1" && isCounting(column);
  };
  const count = header.findIndex((name, field) => !isIndex(name, field));
  if (count > 0) return count;
  // Where no column has a name of its own, as in "Unnamed: 0,Unnamed: 1", the names show nothing.
  return header[0] === "" || areLabels(firstFields(data)) ? 1 : 0;
}

/** Whether the words read as a title, such as "My matrix" or "results:", rather than as names of columns. */
function isProse(words: readonly string[]): boolean {
  const [first, ...rest] = words.join(" ").split(" ");
  if (/[:=.]$/.test(words.at(-1) ?? "") || words.includes("=")) return true;
  return /^\p{Lu}\p{Ll}+$/u.test(first) && !rest.some((word) => /^\p{Lu}\p{Ll}/u.test(word));
}

/** The text above each field of the row, if every name ends where its field does. */
function alignedNames(header: string, row: string): string[] | undefined {
  if (header.trimEnd().length !== row.trimEnd().length) return undefined;
  const cells = Array.from(row.matchAll(/\s*\S+/g), (cell) => header.slice(cell.index, cell.index + cell[0].length));
  const names = cells.map((cell) => cell.trim());
  const first = names.findIndex((name) => name !== "");
  return first > 0 && cells.slice(first).every((cell) => /^\s.*\S$/.test(cell)) ? names : undefined;
}

/**
 * Reads the first row as a header that has white space above the row names. That is what R and pandas print, with the
 * names aligned, and what pandas' `to_csv(sep=" ")` writes, with a space for each level of the index.
 */
export function indentedHeader(
  [row, ...below]: readonly SampleRow[],
  width: number,
): { names: string[]; lines: number } | undefined {
  const indent = row.spaced?.search(/\S/) ?? 0;
  // pandas prints the name of the index on a line of its own, and pads that line to the width of the table.
  const namesIndex = below[0]?.spaced?.length === row.spaced?.length && /^\p{L}.*\s$/u.test(below[0]?.spaced ?? "");
  const lines = namesIndex && !below[0].fields.some(isValue) ? 2 : 1;
  const data = below.slice(lines - 1).filter(({ spaced }) => spaced !== row.spaced);
  if (indent === 0 || data.length === 0 || filledWidth(data[0].fields) !== width) return undefined;
  if (data.some(({ spaced = "" }) => /^\s/.test(spaced))) return undefined;
  const aligned = alignedNames(row.spaced ?? "", data[0].spaced ?? "");
  const isDelimited = indent + row.fields.length === width && !/\s\s/.test(data[0].spaced?.trim() ?? "");
  const names = aligned ?? (isDelimited ? [...new Array<string>(indent).fill(""), ...row.fields] : undefined);
  if (names === undefined) return undefined;
  const index = firstFields(data);
  const looksLikeIndex = areRowNumbers(index) || !index.some(isValue);
  // Without more signs, the line may be a row that has lost its first number, or a title that happens to be indented.
  if (row.fields.every(isValue) && !row.quoted.includes(true)) {
    return areRowNumbers(row.fields) && (looksLikeIndex || isCounting(row.fields)) ? { names, lines } : undefined;
  }
  return !isProse(row.fields) || isCounting(index) || (aligned && looksLikeIndex) ? { names, lines } : undefined;
}

/**
 * Whether the first row, which is one field short, is a header with no name above the row names, as R's write.table
 * writes. A title or a damaged row can be one field short too, so other signs must agree. A matrix of an instance has
 * no known dimension that would later expose a wrong guess, so there an ambiguous row is refused.
 */
export function isShortHeader(
  path: string,
  rows: readonly SampleRow[],
  isText: boolean,
  { dimension, columns, header }: TraceFileOptions,
): boolean {
  const [row] = rows;
  const names = row.fields.slice(0, filledWidth(row.fields));
  const data = rowsUntilRepeat(rows);
  if (data.length === 0 || filledWidth(data[0].fields) <= names.length) return false;
  const index = firstFields(data);
  const counts = isCounting(index);
  if (!isText) {
    const isNumbered = names[0] === "0" && isCounting(names) && data.length > 1;
    return header === true || (isNumbered && index[0] === "0" && counts);
  }

  const isMatrix = Number.isNaN(dimension);
  const prose = isProse(names);
  const agrees = names.length === dimension || columns !== undefined;
  if (areQuotedRowNames(data)) return row.quoted[0] || agrees || !prose;
  if (!index.some(isValue)) return agrees || isMatrix || !namesCoordinates(names);
  if (!areRowNumbers(index)) return false;
  if (!namesCoordinates(names) && (counts || names.length > 1 || names[0] === "V1")) return true;
  if (!isMatrix || columns !== undefined) return counts && (agrees || (!prose && names.length + 1 !== dimension));
  if (counts && !prose && names.length > 1 && data.length > 1) return true;
  const isTitle = counts ? prose && data.length === 1 : prose || names.length === 1;
  if (isTitle || header) return !isTitle;
  const doubt = `${showValue(names.join(" "))} may be a title, or a header above rows that start with their names`;
  throw lineError(path, row.line, `${doubt}: give "header": false beside "file" for a title, or "header": true`);
}
