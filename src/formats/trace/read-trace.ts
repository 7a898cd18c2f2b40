import { InputError, requireOneOf, showValue } from "../../model/input-error.js";
import { openDelimitedTable } from "./delimited-table.js";
import type { DigitTally } from "./digit-tally.js";
import { holdsJson, openJsonTable } from "./json-table.js";
import { chooseReading, type Reading } from "./layout.js";
import { type Precision, precisionByField, vectorError } from "./precision.js";
import { selectFields } from "./select-fields.js";
import { type Source, withSource } from "./source.js";
import { changedWhileRead, RowReader, type Survey, surveyTable } from "./survey.js";
import { plural, type Table, TRACE_LIMITS, type TraceFileOptions, type TraceRequest } from "./table.js";

export type { TraceFileOptions };

export interface SavedIterate {
  x: Float64Array;
  /** Euclidean bound on the rounding due to the digits in the file. */
  error: number;
  /** Where the iterate starts in the file. */
  line: number;
}

export interface TraceFile {
  /** One line for the user, saying how the file was read. */
  description: string;
  count: number;
  /** Set when the numbers show that they were computed in single precision. */
  precision?: "single";
  /** The iterates from the first, `size` at a time. It may be called more than once. */
  batches(size: number): AsyncIterable<SavedIterate[]>;
}

interface NumberRow {
  values: Float64Array;
  line: number;
}

function requireOptions({ layout, decimal, digits }: TraceFileOptions): void {
  if (layout !== undefined) requireOneOf("--layout", layout, ["rows", "columns"]);
  if (decimal !== undefined && decimal !== "." && decimal !== ",") {
    throw new InputError(`--decimal must be "." or ",", got ${showValue(decimal)}`);
  }
  if (digits !== undefined && !(Number.isInteger(digits) && digits >= 1)) {
    throw new InputError(`--digits must be a whole number of at least 1, got ${showValue(digits)}`);
  }
}

function talliesOfCoordinates({ tallies, first }: Survey, { skippedRows, skippedFields }: Reading): DigitTally[] {
  if (skippedRows === 0) for (const [i, tally] of tallies.entries()) tally.add(first.numerals[i]);
  return tallies.slice(skippedFields);
}

/** The second pass. It stops at the rows that the first one saw, since the solver may still be writing. */
async function* readNumberRows(
  path: string,
  table: Table,
  reader: RowReader,
  rows: number,
  reading: Reading,
): AsyncGenerator<NumberRow[]> {
  let seen = 0;
  for await (const piece of table.rows()) {
    const wanted = piece.slice(Math.max(0, reading.skippedRows - seen), rows - seen);
    yield wanted.map((row) => {
      const numerals = reader.read(row);
      const values = new Float64Array(numerals.length);
      for (let i = 0; i < values.length; i++) values[i] = numerals[i].value;
      return { values, line: row.line };
    });
    seen += piece.length;
    if (seen >= rows) return;
  }
  throw changedWhileRead(path);
}

async function* iteratesInRows(
  pieces: AsyncIterable<NumberRow[]>,
  byField: Precision[],
): AsyncGenerator<Iterable<SavedIterate>> {
  const precisionOf = (coordinate: number): Precision => byField[coordinate];
  for await (const piece of pieces)
    yield piece.map(({ values, line }) => ({ x: values, error: vectorError(values, precisionOf), line }));
}

async function* iteratesInColumns(
  pieces: AsyncIterable<NumberRow[]>,
  byField: Precision[],
): AsyncGenerator<Iterable<SavedIterate>> {
  const rows: NumberRow[] = [];
  for await (const piece of pieces) for (const row of piece) rows.push(row);
  function* columns(): Generator<SavedIterate> {
    for (const [k, precision] of byField.entries()) {
      const x = new Float64Array(rows.map(({ values }) => values[k]));
      yield { x, error: vectorError(x, () => precision), line: rows[0].line };
    }
  }
  yield columns();
}

async function* inBatches(pieces: AsyncIterable<Iterable<SavedIterate>>, size: number): AsyncGenerator<SavedIterate[]> {
  let batch: SavedIterate[] = [];
  for await (const piece of pieces) {
    for (const iterate of piece) {
      if (batch.push(iterate) < size) continue;
      yield batch;
      batch = [];
    }
  }
  if (batch.length > 0) yield batch;
}

async function readTrace(source: Source, options: TraceFileOptions): Promise<TraceFile> {
  const { path } = source;
  const table = (await holdsJson(source)) ? await openJsonTable(source) : await openDelimitedTable(source, options);
  if (table.width > TRACE_LIMITS.rowFields) {
    throw new InputError(
      `${path}: rows of ${table.width} fields are over the limit of ${TRACE_LIMITS.rowFields}; save one iterate a row`,
    );
  }
  const fields = selectFields(path, table, options.columns);
  const survey = await surveyTable(path, table, fields, options);
  const reading = chooseReading(path, { table, fields, survey, options });
  const inRows = reading.layout === "rows";
  const count = inRows ? survey.rows - reading.skippedRows : fields.length;
  if (!inRows && count * options.dimension > TRACE_LIMITS.transposedNumbers) {
    const limit = `the limit of ${TRACE_LIMITS.transposedNumbers} for one iterate a column`;
    throw new InputError(`${path}: ${count * options.dimension} numbers are over ${limit}; save one iterate a row`);
  }

  const { byField, description } = precisionByField(talliesOfCoordinates(survey, reading), options.digits);
  const remarks = [plural(count, "iterate"), inRows ? "one a row" : "one a column", description];
  if (survey.decimalMark === ",") remarks.push("decimal commas");
  remarks.push(...table.notes);
  if (reading.skippedRows > 0) remarks.push(`header on line ${survey.first.row.line}`);
  if (options.columns !== undefined) remarks.push(`columns ${options.columns}`);
  else if (table.indexed || reading.skippedFields > 0) remarks.push("index column ignored");

  const { rows } = survey;
  const coordinates = fields.slice(reading.skippedFields);
  return {
    description: remarks.join(", "),
    count,
    batches(size: number): AsyncIterable<SavedIterate[]> {
      const pieces = readNumberRows(path, table, new RowReader(path, table, coordinates, options), rows, reading);
      return inBatches((inRows ? iteratesInRows : iteratesInColumns)(pieces, byField), size);
    },
  };
}

/** Checks a whole trace file and works out how to read it. docs/trace-files.md has the layouts and the rules. */
export async function openTrace(path: string, options: TraceRequest): Promise<TraceFile> {
  requireOptions(options);
  return withSource(path, (source) => readTrace(source, options));
}
