/** A matrix or a vector in delimited text. It is read like a trace, but no known dimension can settle an ambiguity. */

import { showValue, unknownName } from "../../model/input-error.js";
import { LIMITS } from "../../model/limits.js";
import { describeDelimited, TextSample } from "../trace/delimited-table.js";
import { tallyOf } from "../trace/digit-tally.js";
import { linesOf } from "../trace/lines.js";
import { countsFromZero, isCounting, type Numeral, parseNumeral } from "../trace/number-text.js";
import { namesCounter, selectFields } from "../trace/select-fields.js";
import { RowReader, refuseCut } from "../trace/survey.js";
import { areSameFields, lineError, type Row, repeatedHeader, type TableHead } from "../trace/table.js";
import type { BinaryFile } from "./bytes.js";
import { type DenseArray, streamOf } from "./stored-array.js";

interface TextChoice {
  /** A column, by its name in the header. */
  name?: string;
  header?: boolean;
  /** A vector is wanted, so a line such as `0,5` among others is one number. */
  vector: boolean;
}

/** Whether the first row is the `0,1,2` that pandas writes above unnamed columns. */
function startsWithNumberedHeader(
  path: string,
  { header, variable, width }: TableHead,
  [first, ...below]: readonly Row[],
): boolean {
  if (header !== undefined || variable !== undefined || below.length === 0) return false;
  if (first.fields.length < width || !countsFromZero(first.fields)) return false;
  // A program that writes 3.0 or 2.50 in the rows below would not have written a bare 0 as data.
  if (below.some(({ fields }) => fields.some((field) => /[.,]\d*0$/.test(field)))) return true;
  // A vector may well start with 0, and a wrong guess shows when its length is checked.
  if (first.fields.length === 1) return false;
  const row = showValue(first.fields.join(" "));
  throw lineError(path, first.line, `${row} may be a header or a row: give "header": true or false beside "file"`);
}

function chooseFields(file: BinaryFile, head: TableHead, sample: readonly Row[], name: string | undefined): number[] {
  if (name !== undefined && name !== head.variable) {
    const names = head.header ?? head.commentNames ?? [];
    if (names.length === 0) throw file.refuse(`it has no header to find ${showValue(name)} in, so leave out "name"`);
    if (!names.includes(name)) throw file.refuse(unknownName("column", name, names.filter(Boolean)));
    if (names.indexOf(name) !== names.lastIndexOf(name)) throw file.refuse(`the header has ${showValue(name)} twice`);
    return [names.indexOf(name)];
  }
  const fields = selectFields(file.path, head, {}, "save the columns in the order that you mean");
  const counts = namesCounter(head.header?.[fields[0]]) && isCounting(sample.map((row) => row.fields[fields[0]]));
  return counts && fields.length > 1 ? fields.slice(1) : fields;
}

function requireWhole(path: string, last: Row, sample: readonly Row[]): void {
  const numeralOf = ({ fields }: Row): Numeral[] => [parseNumeral(fields[last.fields.length - 1] ?? "") ?? []].flat();
  const above = sample.filter(({ line }) => line < last.line).flatMap(numeralOf);
  for (const numeral of numeralOf(last)) refuseCut(path, last, numeral, tallyOf(above));
}

export function readDelimitedArray(file: BinaryFile, { name, header, vector }: TextChoice): DenseArray {
  const { path } = file;
  const sampled = new TextSample(path, name);
  for (const lines of linesOf(path, file.pieces())) if (sampled.add(lines)) break;
  const isColumn = vector && (name === undefined || name === sampled.variables.name) && sampled.lines.length > 1;
  const { head, sample, rowReader } = describeDelimited(sampled, {
    header,
    dimension: isColumn ? 1 : NaN,
    columns: name === sampled.variables.name ? undefined : name,
  });
  const numbered = header === undefined && startsWithNumberedHeader(path, head, sample) ? sample[0] : undefined;
  const fields = chooseFields(file, head, sample, name);

  const reader = new RowReader(path, head, fields, undefined, false);
  const toRows = rowReader();
  let values = new Float64Array(1024);
  let count = 0;
  for (const lines of linesOf(path, file.pieces())) {
    for (const row of toRows(lines)) {
      if (row.line === numbered?.line) continue;
      if (numbered && areSameFields(row.fields, numbered.fields)) throw repeatedHeader(path, row.line, row.fields);
      if (count + fields.length > LIMITS.sparseEntries || (!vector && count + fields.length > LIMITS.entries)) {
        const limit = vector ? LIMITS.sparseEntries : `${LIMITS.entries} (a larger A must be sparse)`;
        throw lineError(path, row.line, `the numbers so far are beyond the limit of ${limit}`);
      }
      if (count + fields.length > values.length) {
        const larger = new Float64Array(2 * (count + fields.length));
        larger.set(values);
        values = larger;
      }
      if (row.unterminated && fields.at(-1) === row.fields.length - 1) requireWhole(path, row, sample);
      values.set(reader.values(row), count);
      count += fields.length;
    }
  }
  return { name: "", shape: [count / fields.length, fields.length], byColumn: false, numbers: () => streamOf(values) };
}
