/** The first pass over a trace: it checks every row, and gathers what the layout and the precision depend on. */

import { InputError, showValue } from "../../model/input-error.js";
import { DigitTally } from "./digit-tally.js";
import { isValue, NumberReader, type Numeral } from "./number-text.js";
import { filledWidth, lineError, plural, type Row, type Table, type TraceFileOptions } from "./table.js";

/** Checks rows against a table, and reads the numbers in the chosen fields. */
export class RowReader {
  readonly numbers: NumberReader;
  private isFirst = true;

  constructor(
    private readonly path: string,
    private readonly table: Table,
    private readonly fields: readonly number[],
    options: TraceFileOptions,
  ) {
    this.numbers = new NumberReader(options.decimal);
  }

  read(row: Row): Numeral[] {
    const { width } = this.table;
    const count = row.fields.length < width ? row.fields.length : Math.max(width, filledWidth(row.fields));
    if (count !== width) {
      const cut = row.unterminated && count < width ? ": is the file truncated?" : this.advice(row);
      const shown = showValue(row.fields.slice(0, 40).join(" "));
      throw lineError(
        this.path,
        row.line,
        `expected ${plural(width, "field")} as in other rows, got ${count} in ${shown}${cut}`,
      );
    }
    const numerals = this.fields.map((field) => {
      const numeral = this.numbers.read(row.fields[field]);
      if (typeof numeral !== "string") return numeral;
      const name = this.table.header?.[field];
      throw lineError(
        this.path,
        row.line,
        `field ${field + 1}${name ? ` (${name.slice(0, 40)})` : ""}: ${numeral}${this.advice(row)}`,
      );
    });
    this.isFirst = false;
    return numerals;
  }

  private advice({ fields }: Row): string {
    const isPlainData = isValue(fields[0]) && fields.every((field) => field === "" || isValue(field));
    if (!this.isFirst || this.table.syntax !== "delimited" || isPlainData) return "";
    const columns = "; if only some fields are coordinates, pass --columns";
    if (this.table.header !== undefined) return columns;
    return `; if this line is the header, pass --header; if a title, start it with #${columns}`;
  }
}

export interface Survey {
  rows: number;
  /** Kept apart, since it may yet turn out to be a header. */
  first: { row: Row; numerals: Numeral[] };
  /** The digits of each chosen field, in the rows below the first. */
  tallies: DigitTally[];
  /** Whether the first chosen field counts 0, 1, 2, … or 1, 2, 3, … from the first row on, and from the second. */
  counts: [fromFirst: boolean, fromSecond: boolean];
  decimalMark: string | undefined;
}

function tallyOf(numeral: Numeral): DigitTally {
  const tally = new DigitTally();
  tally.add(numeral);
  return tally;
}

export async function surveyTable(
  path: string,
  table: Table,
  fields: readonly number[],
  options: TraceFileOptions,
): Promise<Survey> {
  const reader = new RowReader(path, table, fields, options);
  const tallies = fields.map(() => new DigitTally());
  const counts: Survey["counts"] = [true, true];
  const last = fields.indexOf(table.width - 1);
  let first: Survey["first"] | undefined;
  let rows = 0;
  let previous = 0;
  for await (const piece of table.rows()) {
    for (const row of piece) {
      const numerals = reader.read(row);
      if (first === undefined) first = { row, numerals };
      else {
        if (
          row.unterminated &&
          last >= 0 &&
          tallyOf(first.numerals[last]).merge(tallies[last]).showsCut(numerals[last])
        ) {
          const problem = `${showValue(row.fields[fields[last]])} is shorter than the numbers above it, and the file ends there`;
          throw lineError(
            path,
            row.line,
            `field ${table.width}: ${problem}: is it truncated? If not, end it with a line break`,
          );
        }
        for (let i = 0; i < numerals.length; i++) tallies[i].add(numerals[i]);
      }
      const { value } = numerals[0];
      for (let from = 0; from < 2 && from <= rows; from++) {
        counts[from] &&= rows === from ? value === 0 || value === 1 : value === previous + 1;
      }
      previous = value;
      rows++;
    }
  }
  if (first === undefined) throw changedWhileRead(path);
  return { rows, first, tallies, counts, decimalMark: reader.numbers.mark };
}

export function changedWhileRead(path: string): InputError {
  return new InputError(`${path}: the file changed while it was being read`);
}
