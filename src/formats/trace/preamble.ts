/** Tells titles and the header from the data. A line that could be damaged data counts as data, and is refused there. */

import { showValue } from "../../model/input-error.js";
import { countsFromZero, isCounting, isValue, resemblesValue } from "./number-text.js";
import {
  areLabels,
  areQuotedRowNames,
  areRowNumbers,
  countIndexFields,
  firstFields,
  indentedHeader,
  isIndexName,
  isShortHeader,
  rowsUntilRepeat,
} from "./row-names.js";
import { areSameFields, filledWidth, lineError, type Row, type SampleRow, type TraceFileOptions } from "./table.js";

interface Preamble {
  width: number;
  header?: string[];
  /** The row that has the header. The rows above it are titles. */
  headerAt?: number;
  indexFields: number;
  /** The rows above this one are the titles and the header. */
  firstData: number;
}

function commonestWidth(rows: readonly Row[], widthOf: (row: Row) => number): number {
  const counts = new Map<number, number>();
  for (const row of rows) counts.set(widthOf(row), (counts.get(widthOf(row)) ?? 0) + 1);
  // Rows lose fields more often than they gain them, so the wider wins a tie.
  return [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0][0];
}

/** Names in quotes above bare numbers are names, even if they are made of digits: R writes `"1","2"`. */
function findQuotedHeader(rows: readonly SampleRow[]): SampleRow | undefined {
  const at = rows.findIndex(
    ({ fields, quoted }) => fields.some(resemblesValue) && fields.every((field, i) => quoted[i] || field === ""),
  );
  if (at < 0) return undefined;
  const below = rows.slice(at + 1).filter((row) => !(row.quoted[0] && areSameFields(row.fields, rows[at].fields)));
  const hasBareNumber = ({ fields, quoted }: SampleRow): boolean =>
    fields.some((field, i) => !quoted[i] && isValue(field));
  return below.length > 0 && below.every(hasBareNumber) ? rows[at] : undefined;
}

/** A header of numbers beside an index: `,0,1,2`, or `k,0,1,2` if the index has a name, or `,2020,2021`. */
function isNumberedHeader(rows: readonly Row[], width: number): boolean {
  const fields = rows[0].fields.slice(0, width);
  const firstName = fields.findIndex((name) => !isIndexName(name));
  const names = fields.slice(Math.max(1, firstName));
  const index = firstFields(rowsUntilRepeat(rows));
  if (resemblesValue(fields[0]) || names.length === 0) return false;
  if (!isIndexName(fields[0])) return isCounting(names) && isCounting(index);
  if (areLabels(index)) return !index.includes("");
  if (isCounting(names)) return names.length < width - 1 || areRowNumbers(index) || !index.some(isValue);
  return areRowNumbers(names) && isCounting(index) && index.length > 1;
}

/** A header with named columns beside numbered columns, such as `0,1,residual`. */
function mixesNumbersAndNames([row, ...below]: readonly Row[], width: number, dimension: number): boolean {
  const names = row.fields.slice(0, width);
  const numbers = names.filter(resemblesValue);
  const labelled = [...names.keys()].filter((i) => /\p{L}/u.test(names[i]) && !resemblesValue(names[i]));
  const isRun = dimension > 1 && numbers.length === dimension && countsFromZero(numbers);
  if (!isRun || labelled.length === 0 || below.length === 0) return false;
  const column = (i: number): string[] => below.map(({ fields }) => fields[i] ?? "");
  // Without these signs, the row may be a damaged row that starts a counter, or an iterate followed by a remark.
  return !isCounting(column(names.indexOf("0"))) && labelled.some((i) => column(i).some(isValue));
}

function mayBeData({ fields }: Row, width: number): boolean {
  const values = fields.filter(resemblesValue).length;
  const filled = filledWidth(fields);
  return resemblesValue(fields[0]) || (values > 0 && (filled === width || 2 * values > filled));
}

/**
 * Finds the header. If two lines of names follow each other the second may be damaged data, so the first is the header
 * unless it is plainly a title.
 */
function findHeader(
  rows: readonly Row[],
  fits: (row: Row) => boolean,
  width: number,
  options: TraceFileOptions,
): number {
  const isTitle = (row: Row, i: number): boolean =>
    rows[i + 1].line > row.line + 1 || (width === 1 && row.fields[0].includes(" "));
  const last = rows.findLastIndex(fits);
  return options.header ? last : rows.findIndex((row, i) => fits(row) && (i === last || !isTitle(row, i)));
}

/** pandas writes a line for each level of the columns' names, and a level of numbers would pass for a row. */
function refuseSecondHeader(path: string, [first, ...below]: readonly Row[]): void {
  if (below.length === 0 || first.fields[0] !== "" || firstFields(below).includes("")) return;
  const problem = `${showValue(first.fields.join(" ").trim())} has no row name, so it may be a second header`;
  throw lineError(path, first.line, `${problem}: start the line with # if it is, and give it a row name if not`);
}

/** Reads the first rows of a file. Undefined if none of them holds a number. */
export function readPreamble(
  path: string,
  rows: readonly SampleRow[],
  options: TraceFileOptions,
): Preamble | undefined {
  const quotedHeader = findQuotedHeader(rows);
  const others = rows.filter((row) => row !== quotedHeader);
  const numeric = others.filter(({ fields }) => fields.some(isValue));
  const evidence = numeric.length > 0 ? numeric : others.filter(({ fields }) => fields.some(resemblesValue));
  if (evidence.length === 0) return undefined;
  const filled = commonestWidth(evidence, ({ fields }) => filledWidth(fields));
  const isFull = (row: SampleRow): boolean => filledWidth(row.fields) === filled && evidence.includes(row);
  const firstNumeric = rows.findIndex((row) => row !== quotedHeader && (isValue(row.fields[0]) || isFull(row)));
  const above = rows.slice(0, firstNumeric);
  // Under a header, a last column that is empty in most rows is still a column, and not a trailing delimiter.
  const named = filledWidth(above.at(-1)?.fields ?? []);
  const width = named <= rows[firstNumeric].fields.length ? Math.max(filled, named) : filled;

  const withHeader = (headerAt: number, names: string[], least = 0, firstData = headerAt + 1): Preamble => {
    const [header, data] = [names.slice(0, width), rows.slice(firstData)];
    const indexFields = Math.min(width - 1, Math.max(least, countIndexFields(header, data)));
    if (header[0] === "" && indexFields > 0) refuseSecondHeader(path, data);
    return { width, header, headerAt, indexFields, firstData };
  };
  const withoutHeader = (firstData: number): Preamble => {
    const data = rows.slice(firstData);
    const hasRowNames = width > 1 && (areLabels(firstFields(data)) || areQuotedRowNames(data));
    return { width, indexFields: hasRowNames ? 1 : 0, firstData };
  };
  const isNames = (row: Row): boolean => row === quotedHeader || !row.fields.some(resemblesValue);

  const doubtful = above.findIndex((row) => row !== quotedHeader && mayBeData(row, width));
  const start = doubtful >= 0 ? doubtful : firstNumeric;
  const fits = (row: Row): boolean => filledWidth(row.fields) === width && isNames(row);
  const headerAt = findHeader(above, fits, width, options);
  if (options.header === false) return withoutHeader(headerAt >= 0 ? headerAt : start);
  // An indented header is the first line that may hold numbers, or one of the two lines before that.
  for (let at = Math.max(0, start - 2); at <= (headerAt >= 0 ? headerAt : start); at++) {
    const indented = indentedHeader(rows.slice(at), width);
    if (indented !== undefined) return withHeader(at, indented.names, 1, at + indented.lines);
  }
  if (headerAt >= 0) return withHeader(headerAt, rows[headerAt].fields);

  const data = rows.slice(start);
  if (mixesNumbersAndNames(data, width, options.dimension)) return withHeader(start, data[0].fields);
  if (isNumberedHeader(data, width)) return withHeader(start, data[0].fields, 1);
  for (const at of start > 0 ? [start - 1, start] : [start]) {
    const names = rows[at].fields.slice(0, filledWidth(rows[at].fields));
    const isShort = names.length === width - 1 && at + 1 < rows.length;
    if (isShort && isShortHeader(path, rows.slice(at), at < start, options)) return withHeader(at, ["", ...names]);
  }
  return options.header ? withHeader(start, data[0].fields) : withoutHeader(start);
}
