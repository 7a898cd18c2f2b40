/** A trace in text: a first pass checks it and finds its layout and precision, and a second gives the iterates. */

import { changedWhileRead } from "../file-error.js";
import type { DigitTally } from "./digit-tally.js";
import { chooseReading, type Reading } from "./layout.js";
import { openTable } from "./open-table.js";
import { type Precision, precisionByField, precisionOfRow, vectorError } from "./precision.js";
import { coordinatesByName, selectFields } from "./select-fields.js";
import { showsSingles } from "./singles.js";
import type { Source } from "./source.js";
import { RowReader, type Survey, surveyTable } from "./survey.js";
import { plural, type Row, type Table, type TraceRequest } from "./table.js";
import { inBatches, requireHoldable, type SavedIterate, type TraceFile } from "./trace-file.js";

function talliesOfCoordinates({ tallies, first }: Survey, { skippedRows, skippedFields }: Reading): DigitTally[] {
  if (skippedRows === 0) for (const [i, tally] of tallies.entries()) tally.add(first.numerals[i]);
  return tallies.slice(skippedFields);
}

function areSingles({ singles }: Survey, { layout, skippedRows, skippedFields }: Reading, count: number): boolean {
  const sum = (rows: Float64Array[], from: number, to?: number): number =>
    rows.reduce((total, row) => row.subarray(from, to).reduce((part, bits) => part + bits, total), 0);
  const rows = singles.slice(skippedRows);
  if (layout === "columns") return showsSingles(sum(rows, 0, 1), sum(rows, 1), count);
  return showsSingles(sum(rows.slice(0, 1), skippedFields), sum(rows.slice(1), skippedFields), count);
}

/** Reads no further than the rows that the first pass saw, since the solver may still be writing. */
async function* rowsBetween(path: string, table: Table, from: number, to: number): AsyncGenerator<Row[]> {
  let seen = 0;
  for await (const piece of table.rows()) {
    yield piece.slice(Math.max(0, from - seen), to - seen);
    seen += piece.length;
    if (seen >= to) return;
  }
  throw changedWhileRead(path);
}

async function* iteratesInRows(
  pieces: AsyncIterable<Row[]>,
  reader: RowReader,
  byField: Precision[],
  byRow: boolean,
): AsyncGenerator<Iterable<SavedIterate>> {
  const precisionOf = (coordinate: number): Precision => byField[coordinate];
  for await (const piece of pieces) {
    yield piece.map((row) => {
      const x = reader.values(row);
      const ofRow = byRow ? precisionOfRow(reader.read(row)) : undefined;
      return { x, error: vectorError(x, precisionOf, ofRow), line: row.line };
    });
  }
}

async function* iteratesInColumns(
  pieces: AsyncIterable<Row[]>,
  reader: RowReader,
  byField: Precision[],
): AsyncGenerator<Iterable<SavedIterate>> {
  const rows: Float64Array[] = [];
  let line: number | undefined;
  for await (const piece of pieces) {
    line ??= piece[0]?.line;
    for (const row of piece) rows.push(reader.values(row));
  }
  function* columns(): Generator<SavedIterate> {
    for (const [k, precision] of byField.entries()) {
      const x = new Float64Array(rows.map((values) => values[k]));
      yield { x, error: vectorError(x, () => precision), line };
    }
  }
  yield columns();
}

export async function openTextTrace(source: Source, request: TraceRequest): Promise<TraceFile> {
  const { path } = source;
  const table = await openTable(source, request);
  const named = coordinatesByName(table, request);
  const options = named === undefined ? request : { ...request, columns: named.description };
  const fields = named?.fields ?? selectFields(path, table, options);
  const survey = await surveyTable(path, table, fields, options);
  const reading = chooseReading(path, { table, fields, survey, options });
  const inRows = reading.layout === "rows";
  const total = inRows ? survey.rows - reading.skippedRows : fields.length;
  if (!inRows) requireHoldable(path, total * options.dimension, "save one iterate a row");

  const { cutLine, rows } = survey;
  const keepsLast = cutLine === undefined || total === 1 || request.lastOnly === true;
  const count = keepsLast ? total : total - 1;
  const single = areSingles(survey, reading, total);
  const precision = precisionByField(talliesOfCoordinates(survey, reading), options.digits, table);
  const remarks = [
    plural(count, "iterate") + (table.variable === undefined ? "" : ` in ${table.variable}`),
    inRows ? "one a row" : "one a column",
    precision.description,
  ];
  if (single) remarks.push("computed in single precision");
  if (survey.decimalMark === ",") remarks.push("decimal commas");
  remarks.push(...table.notes);
  if (reading.skippedRows > 0) remarks.push(`header on line ${survey.first.row.line}`);
  if (options.columns !== undefined) remarks.push(`columns ${options.columns}`);
  else if (table.indexFields > 0 || reading.skippedFields > 0) remarks.push("index column ignored");
  const [cut, cure] = ["the last line looks cut off", "if it is whole, end it with a line break"];
  const doubt =
    cutLine !== undefined && keepsLast ? `${path}:${cutLine}: ${cut}, and fails as it stands; ${cure}` : undefined;

  const coordinates = fields.slice(reading.skippedFields);
  return {
    description: remarks.join(", ") + (keepsLast ? "" : `; ${cut}, so the last iterate is left out (${cure})`),
    doubt,
    count,
    precision: single ? "single" : undefined,
    batches(size: number): AsyncIterable<SavedIterate[]> {
      const pieces = rowsBetween(path, table, reading.skippedRows, rows);
      const reader = new RowReader(path, table, coordinates, options.decimal);
      const { byField, byRow } = precision;
      const iterates = inRows
        ? iteratesInRows(pieces, reader, byField, byRow)
        : iteratesInColumns(pieces, reader, byField);
      return inBatches(iterates, size, count);
    },
  };
}
