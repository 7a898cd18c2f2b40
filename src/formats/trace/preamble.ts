/** Tells titles and the header from the data. A line that could be damaged data counts as data, and is refused there. */

import { isCounting, isValue, parseNumeral, resemblesValue } from "./number-text.js";
import { filledWidth, type Row, type TraceFileOptions } from "./table.js";

export interface Preamble {
  width: number;
  header?: string[];
  indexed: boolean;
  /** The rows above this one are the titles and the header. */
  firstData: number;
}

/** Names that a program makes up, or that number iterates, say nothing about where the coordinates are. */
export function namesCoordinates(names: readonly string[]): boolean {
  return !names.every((name) => /^(V|Var|Column|col|k|it|iter|iterate|iteration|step)?[ _.=]?\d+$/i.test(name));
}

function commonestWidth(rows: readonly Row[], widthOf: (row: Row) => number): number {
  const counts = new Map<number, number>();
  for (const row of rows) counts.set(widthOf(row), (counts.get(widthOf(row)) ?? 0) + 1);
  // Rows lose fields more often than they gain them, so the wider wins a tie.
  return [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0][0];
}

const firstFields = (rows: readonly Row[]): string[] => rows.map(({ fields }) => fields[0]);
const areLabels = (fields: readonly string[]): boolean => fields.length > 0 && !fields.some(resemblesValue);

function areRisingIntegers(fields: readonly string[]): boolean {
  const values = fields.map((field) => parseNumeral(field)?.value ?? NaN);
  return values.every((value, i) => Number.isInteger(value) && (i === 0 || value > values[i - 1]));
}

/** The header that pandas writes for unnamed columns beside an index: `,0,1,2`, or `k,0,1,2` if the index has a name. */
function isNumberedHeader([row, ...below]: readonly Row[], width: number): boolean {
  const [corner, ...names] = row.fields.slice(0, width);
  if (resemblesValue(corner) || !isCounting(names)) return false;
  const index = firstFields(below);
  if (corner !== "") return isCounting(index);
  return areRisingIntegers(index) || (areLabels(index) && !index.includes(""));
}

/** The same with named columns beside the numbered ones: `0,1,residual`. */
function mixesNumbersAndNames([row, ...below]: readonly Row[], width: number, dimension: number): boolean {
  const names = row.fields.slice(0, width);
  const numbers = names.filter(resemblesValue);
  const labelled = [...names.keys()].filter((i) => /\p{L}/u.test(names[i]) && !resemblesValue(names[i]));
  const isRun = dimension > 1 && numbers.length === dimension && numbers.every((name, i) => name === String(i));
  if (!isRun || labelled.length === 0 || below.length === 0) return false;
  const column = (i: number): string[] => below.map(({ fields }) => fields[i] ?? "");
  // Otherwise it may be a counter and a damaged row, or an iterate and a remark.
  return !isCounting(column(names.indexOf("0"))) && labelled.some((i) => column(i).some(isValue));
}

function mayBeData({ fields }: Row, width: number): boolean {
  const values = fields.filter(resemblesValue).length;
  return (
    resemblesValue(fields[0]) || (values > 0 && (filledWidth(fields) === width || 2 * values > filledWidth(fields)))
  );
}

/** Of two lines of names in a row, the second may as well be damaged data, unless the first is plainly a title. */
function findHeader(rows: readonly Row[], width: number, options: TraceFileOptions): number {
  const fits = ({ fields }: Row): boolean => filledWidth(fields) === width && !fields.some(resemblesValue);
  const isTitle = (row: Row, i: number): boolean =>
    rows[i + 1].line > row.line + 1 || (width === 1 && row.fields[0].includes(" "));
  const last = rows.findLastIndex(fits);
  return options.header ? last : rows.findIndex((row, i) => fits(row) && (i === last || !isTitle(row, i)));
}

/** Undefined if none of the rows, which are the first of the file, holds a number. */
export function readPreamble(rows: readonly Row[], options: TraceFileOptions): Preamble | undefined {
  const numeric = rows.filter(({ fields }) => fields.some(isValue));
  const evidence = numeric.length > 0 ? numeric : rows.filter(({ fields }) => fields.some(resemblesValue));
  if (evidence.length === 0) return undefined;
  const filled = commonestWidth(evidence, ({ fields }) => filledWidth(fields));
  const firstNumeric = rows.findIndex(
    (row) => isValue(row.fields[0]) || (filledWidth(row.fields) === filled && evidence.includes(row)),
  );
  const above = rows.slice(0, firstNumeric);
  // Under a header, a last column that is empty in most rows is still a column, and not a trailing delimiter.
  const named = filledWidth(above.at(-1)?.fields ?? []);
  const width = named <= rows[firstNumeric].fields.length ? Math.max(filled, named) : filled;

  const headerAt = findHeader(above, width, options);
  const withHeader = (at: number, names: string[], indexed = false): Preamble => ({
    width,
    header: names.slice(0, width),
    indexed: width > 1 && (indexed || names[0] === "" || areLabels(firstFields(rows.slice(at + 1)))),
    firstData: at + 1,
  });
  const withoutHeader = (at: number): Preamble => ({
    width,
    indexed: width > 1 && areLabels(firstFields(rows.slice(at))),
    firstData: at,
  });
  if (headerAt >= 0)
    return options.header === false ? withoutHeader(headerAt) : withHeader(headerAt, rows[headerAt].fields);

  const doubtful = above.findIndex((row) => mayBeData(row, width));
  const start = doubtful >= 0 ? doubtful : firstNumeric;
  if (options.header === false) return withoutHeader(start);
  const data = rows.slice(start);
  if (mixesNumbersAndNames(data, width, options.dimension)) return withHeader(start, data[0].fields);
  if (isNumberedHeader(data, width)) return withHeader(start, data[0].fields, true);

  // R's write.table gives the row names no name. A title can be one field short too, so more must agree.
  const short = rows[start - 1]?.fields.slice(0, filledWidth(rows[start - 1].fields)) ?? [];
  const hasRowNames = isCounting(firstFields(data)) || areLabels(firstFields(data));
  if (width > 1 && short.length === width - 1 && hasRowNames) {
    const agrees = short.length === options.dimension || !namesCoordinates(short) || options.columns !== undefined;
    if (agrees) return withHeader(start - 1, ["", ...short]);
  }
  return options.header ? withHeader(start, data[0].fields) : withoutHeader(start);
}
