/** The first pass over a trace: it checks every row, and gathers what the layout and the precision depend on. */

import { showValue } from "../../model/input-error.js";
import { changedWhileRead } from "../file-error.js";
import { DigitTally, looksCut, tallyOf, turnsShort } from "./digit-tally.js";
import { isValue, NumberReader, type Numeral } from "./number-text.js";
import { writtenSingleEvidence } from "./singles.js";
import {
  areSameFields,
  filledWidth,
  lineError,
  plural,
  type Row,
  type Table,
  type TableHead,
  type TraceFileOptions,
} from "./table.js";

const TRUNCATED = ": is the file truncated?";

/** Checks rows against a table, and reads the numbers in the chosen fields. */
export class RowReader {
  readonly numbers: NumberReader;
  private isFirst = true;

  constructor(
    private readonly path: string,
    private readonly table: TableHead,
    private readonly fields: readonly number[],
    decimal: string | undefined,
    /** False for an array of an instance, which may hold infinities and to which a trace's flags do not apply. */
    private readonly isTrace = true,
  ) {
    this.numbers = new NumberReader(decimal);
  }

  read(row: Row): Numeral[] {
    this.requireWidth(row);
    const numerals = this.fields.map((field) => {
      const numeral = this.numbers.read(row.fields[field]);
      return typeof numeral === "string" ? this.refuse(row, field, numeral) : numeral;
    });
    this.isFirst = false;
    return numerals;
  }

  values(row: Row): Float64Array {
    this.requireWidth(row);
    const values = new Float64Array(this.fields.length);
    for (let i = 0; i < values.length; i++) {
      const value = this.numbers.value(row.fields[this.fields[i]]);
      if (typeof value === "string") this.refuse(row, this.fields[i], value);
      // The first pass has refused an infinity in a trace.
      if (this.isTrace && !Number.isFinite(value)) throw changedWhileRead(this.path);
      values[i] = value;
    }
    return values;
  }

  private requireWidth(row: Row): void {
    const { width } = this.table;
    const count = row.fields.length < width ? row.fields.length : Math.max(width, filledWidth(row.fields));
    if (count === width) return;
    const cut = row.unterminated && count < width ? TRUNCATED : this.advice(row);
    const shown = showValue(row.fields.slice(0, 40).join(" "));
    const expected = `${plural(width, "field")} as in other rows`;
    throw lineError(this.path, row.line, `expected ${expected}, got ${count} in ${shown}${cut}`);
  }

  private refuse(row: Row, field: number, problem: string): never {
    const name = this.table.header?.[field];
    const mayBeCut = row.unterminated && field === row.fields.length - 1 && /^[-+\d.,eE]*$/.test(row.fields[field]);
    const where = `field ${field + 1}${name ? ` (${name.slice(0, 40)})` : ""}`;
    const fault = this.isTrace ? problem : problem.replace(" (see --decimal)", "");
    throw lineError(this.path, row.line, `${where}: ${fault}${mayBeCut ? TRUNCATED : this.advice(row)}`);
  }

  private advice({ fields }: Row): string {
    const isPlainData = isValue(fields[0]) && fields.every((field) => field === "" || isValue(field));
    const hasFields = this.table.syntax === "delimited" || this.table.header !== undefined;
    if (!this.isTrace || !this.isFirst || !hasFields || isPlainData) return "";
    const columns = "; if only some fields are coordinates, pass --columns";
    if (this.table.header !== undefined) return columns;
    return `; if this line is the header, pass --header; if a title, start it with #${columns}`;
  }
}

export interface Survey {
  rows: number;
  /** The first row is kept apart, since it may yet turn out to be a header. */
  first: { row: Row; numerals: Numeral[] };
  /** The digits of each chosen field, in the rows below the first. */
  tallies: DigitTally[];
  /** Whether the first chosen field counts 0, 1, 2, … or 1, 2, 3, … from the first row on, and from the second. */
  counts: [fromFirst: boolean, fromSecond: boolean];
  decimalMark: string | undefined;
  /** The evidence of single precision in each chosen field: in the first row, the second, and the rest. */
  singles: Float64Array[];
  /** The last line, if the file ends in a coordinate that looks cut off. */
  cutLine?: number;
  /** The first line that is written just as the first row is. */
  repeatLine?: number;
}

/** If the numbers above have a fixed length, a shorter last number was certainly cut off. */
export function refuseCut(path: string, row: Row, last: Numeral, above: DigitTally): void {
  if (!above.showsCut(last)) return;
  const problem = `${showValue(row.fields.at(-1))} is shorter than the numbers above it, and the file ends there`;
  const question = "is it truncated? If not, end it with a line break";
  throw lineError(path, row.line, `field ${row.fields.length}: ${problem}: ${question}`);
}

/** Whether the file ends in a number that looks cut off. */
function endsInCutNumber(
  path: string,
  row: Row,
  numerals: Numeral[],
  at: number,
  above: Numeral[] | undefined,
  survey: Pick<Survey, "first" | "tallies">,
): boolean {
  const column =
    above === undefined ? new DigitTally() : tallyOf([survey.first.numerals[at]]).merge(survey.tallies[at]);
  refuseCut(path, row, numerals[at], column);
  if (above !== undefined && turnsShort(numerals.toSpliced(at, 1), above.toSpliced(at, 1))) return false;
  const file = tallyOf([...survey.first.numerals, ...numerals]);
  for (const tally of survey.tallies) file.merge(tally);
  return looksCut(numerals[at], above?.[at], column, file);
}

export async function surveyTable(
  path: string,
  table: Table,
  fields: readonly number[],
  options: TraceFileOptions,
): Promise<Survey> {
  const reader = new RowReader(path, table, fields, options.decimal);
  const tallies = fields.map(() => new DigitTally());
  const singles = [0, 1, 2].map(() => new Float64Array(fields.length));
  const counts: Survey["counts"] = [true, true];
  let first: Survey["first"] | undefined;
  let above: Numeral[] | undefined;
  let cutLine: number | undefined;
  let repeatLine: number | undefined;
  let rows = 0;
  for await (const piece of table.rows()) {
    for (const row of piece) {
      const numerals = reader.read(row);
      first ??= { row, numerals };
      if (rows > 0 && areSameFields(row.fields, first.row.fields)) repeatLine ??= row.line;
      const last = row.unterminated ? fields.indexOf(row.fields.length - 1) : -1;
      if (last >= 0 && endsInCutNumber(path, row, numerals, last, above, { first, tallies })) cutLine = row.line;
      const evidence = singles[Math.min(rows, 2)];
      for (let i = 0; i < numerals.length; i++) {
        if (i === last && cutLine !== undefined) continue;
        if (rows > 0) tallies[i].add(numerals[i]);
        if (evidence[i] > -Infinity) evidence[i] += writtenSingleEvidence(numerals[i]);
      }
      const { value } = numerals[0];
      for (let from = 0; from < 2 && from <= rows; from++) {
        counts[from] &&= rows === from ? value === 0 || value === 1 : value - 1 === above?.[0].value;
      }
      above = numerals;
      rows++;
    }
  }
  if (first === undefined) throw changedWhileRead(path);
  return { rows, first, tallies, counts, decimalMark: reader.numbers.mark, singles, cutLine, repeatLine };
}
