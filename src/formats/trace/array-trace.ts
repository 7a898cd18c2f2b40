/** A trace in an array file. It is streamed if each iterate's numbers are stored together. */

import { setImmediate as nextTurn } from "node:timers/promises";
import { LIMITS } from "../../model/limits.js";
import type { BinaryFile } from "../arrays/bytes.js";
import { contentsOf, openArray } from "../arrays/open-array.js";
import { type NumberStream, type NumericArray, showShape, squeezed, streamOf } from "../arrays/stored-array.js";
import { DigitTally } from "./digit-tally.js";
import { parseNumeral } from "./number-text.js";
import { narrowingError, precisionByField, vectorError } from "./precision.js";
import { selectFields } from "./select-fields.js";
import { showsSingles, singleEvidence, writtenSingleEvidence } from "./singles.js";
import { plural, savesNote, TRACE_LIMITS, type TraceRequest } from "./table.js";
import { inBatches, requireHoldable, type SavedIterate, type TraceFile } from "./trace-file.js";

const NUMBERS_AT_A_TIME = 2 ** 16;

interface Plan {
  inRows: boolean;
  count: number;
  /** Numbers stored for each iterate. */
  width: number;
  /** The positions of the coordinates among those numbers, if not all are coordinates. */
  fields?: number[];
}

function planReading(file: BinaryFile, array: NumericArray, { dimension, layout, columns }: TraceRequest): Plan {
  const what = `${array.name || "the array"} is ${showShape(array.shape)}`;
  const shape = squeezed(array.shape);
  if (shape.length > 2) throw file.refuse(`${what}; save a matrix with one iterate a row`);
  if (shape.includes(0)) throw file.refuse(`${what}, so it has no iterates`);
  if (shape.length < 2) {
    const length = shape[0] ?? 1;
    if (dimension === 1 || length === dimension) return { inRows: true, count: length / dimension, width: dimension };
    throw file.refuse(`expected iterates of dimension ${dimension}, but ${what}; save a matrix with one iterate a row`);
  }
  const [m, n] = shape;
  if (columns !== undefined) {
    const [count, width] = layout === "columns" ? [n, m] : [m, n];
    if (width > TRACE_LIMITS.rowFields) throw file.refuse(`${what}, which is too wide for --columns`);
    const fields = selectFields(file.path, { width, indexFields: 0 }, { columns });
    if (fields.length === dimension) return { inRows: layout !== "columns", count, width, fields };
    throw file.refuse(`expected iterates of dimension ${dimension}, but --columns chooses ${fields.length}`);
  }
  const asRows = n === dimension && layout !== "columns";
  const asColumns = m === dimension && layout !== "rows";
  if (asRows && asColumns && dimension > 1) {
    throw file.refuse(`${what}, so an iterate may be a row or a column: pass --layout rows or --layout columns`);
  }
  if (asRows || asColumns) return { inRows: asRows, count: asRows ? m : n, width: dimension };
  const wanted = `iterates of dimension ${dimension}${layout ? ` in ${layout}` : ""}`;
  const advice = Math.min(m, n) > dimension ? "; if only some columns are coordinates, pass --columns" : "";
  throw file.refuse(`expected ${wanted}, but ${what}${advice}`);
}

/** Starts a pass over the numbers, iterate after iterate. */
async function inOrder(
  { path }: BinaryFile,
  array: NumericArray,
  { inRows, count, width }: Plan,
  signal: AbortSignal | undefined,
): Promise<() => NumberStream> {
  if ("numbers" in array && (array.byColumn !== inRows || count === 1 || width === 1)) return array.numbers;
  const cure = "save it full, with one iterate a row from NumPy or one a column from MATLAB";
  requireHoldable(path, Math.max(count * width, "entries" in array ? array.entries : 0), cure);
  const held = new Float64Array(count * width);
  if ("triplets" in array) {
    const { rows, columns, values } = array.triplets();
    const [iterates, coordinates] = inRows ? [rows, columns] : [columns, rows];
    for (let k = 0; k < values.length; k++) held[iterates[k] * width + coordinates[k]] += values[k];
  } else {
    const stream = array.numbers();
    for (let done = 0; done < held.length; await nextTurn(undefined, { signal })) {
      for (const value of stream.next(Math.min(NUMBERS_AT_A_TIME, held.length - done))) {
        held[(done % count) * width + Math.floor(done++ / count)] = value;
      }
    }
    stream.finish();
  }
  return () => streamOf(held);
}

async function* pointsIn(stream: NumberStream, { count, width, fields }: Plan): AsyncGenerator<Float64Array[]> {
  const atATime = Math.ceil(NUMBERS_AT_A_TIME / width);
  // The reads are synchronous, so the loop yields to the event loop to let an interrupt in.
  for (let done = 0; done < count; done += atATime, await nextTurn()) {
    const numbers = stream.next(Math.min(atATime, count - done) * width);
    yield Array.from({ length: numbers.length / width }, (_, k) =>
      fields ? Float64Array.from(fields, (i) => numbers[k * width + i]) : numbers.subarray(k * width, (k + 1) * width),
    );
  }
  stream.finish();
}

/** The first pass. It checks every number, and says whether they are singles. */
async function survey(file: BinaryFile, stream: NumberStream, plan: Plan, signal?: AbortSignal): Promise<boolean> {
  const evidence = [0, 0];
  let k = 0;
  for await (const points of pointsIn(stream, plan)) {
    signal?.throwIfAborted();
    for (const x of points) {
      const which = Math.min(k++, 1);
      for (let i = 0; i < x.length; i++) {
        if (!(Math.abs(x[i]) <= LIMITS.magnitude)) {
          const expected = `a finite number of size at most ${LIMITS.magnitude}`;
          throw file.refuse(`iterate ${k}, coordinate ${i + 1}: expected ${expected}, got ${x[i]}`);
        }
        if (evidence[which] > -Infinity) evidence[which] += singleEvidence(x[i], 0);
      }
    }
  }
  return showsSingles(evidence[0], evidence[1], plan.count);
}

/** Undefined for text that is not Matrix Market. */
export async function openArrayTrace(file: BinaryFile, request: TraceRequest): Promise<TraceFile | undefined> {
  const tally = new DigitTally();
  let writtenSingles = 0;
  let tallying = true;
  const onNumber = (text: string): void => {
    const numeral = tallying ? parseNumeral(text) : undefined;
    if (numeral === undefined) return;
    tally.add(numeral);
    if (writtenSingles > -Infinity) writtenSingles += writtenSingleEvidence(numeral);
  };
  const contents = contentsOf(file, onNumber);
  if (contents === undefined) return undefined;
  const array = openArray(file, contents, { name: request.variable, option: "--variable" });
  const plan = planReading(file, array, request);
  const numbers = await inOrder(file, array, plan, request.signal);
  const exactSingles = await survey(file, numbers(), plan, request.signal);
  tallying = false;

  const { narrow } = array;
  const single = narrow !== undefined || exactSingles || showsSingles(writtenSingles, writtenSingles, plan.count);
  const digits =
    tally.count > 0 || request.digits !== undefined ? precisionByField([tally], request.digits) : undefined;
  const errorOf = (x: Float64Array): number =>
    digits ? vectorError(x, () => digits.byField[0]) : narrow ? narrowingError(x, narrow) : 0;
  async function* iterates(): AsyncGenerator<SavedIterate[]> {
    for await (const points of pointsIn(numbers(), plan)) yield points.map((x) => ({ x, error: errorOf(x) }));
  }
  const remarks = [
    plural(plan.count, "iterate") + (array.name && ` in ${array.name}`),
    plan.inRows ? "one a row" : "one a column",
    digits?.description ?? `${narrow ?? "full"} precision`,
    single && !narrow && "computed in single precision",
    ...savesNote(array.name, array.saves),
    request.columns !== undefined && `columns ${request.columns}`,
  ];
  return {
    description: remarks.filter(Boolean).join(", "),
    count: plan.count,
    precision: single ? "single" : undefined,
    batches: (size) => inBatches(iterates(), size),
  };
}
