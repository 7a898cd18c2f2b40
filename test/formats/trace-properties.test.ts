/** @module-tag sweep */

import fc from "fast-check";
import { expect, it } from "vitest";
import { InputError } from "../../src/model/input-error.js";
import { corrupted } from "./corruption.js";
import { ENCODINGS, read } from "./scratch.js";

type Cells = string[][];

const lines = (rows: Cells, delimiter: string): string => rows.map((row) => `${row.join(delimiter)}\n`).join("");
const names = (rows: Cells, name: (i: number) => string): string[] => rows[0].map((_, i) => name(i));
const numbered = (rows: Cells, name: (k: number) => string): Cells => rows.map((row, k) => [name(k), ...row]);
const commas = (rows: Cells): Cells => rows.map((row) => row.map((cell) => cell.replace(".", ",")));
const turned = (rows: Cells): Cells => rows[0].map((_, i) => rows.map((row) => row[i]));
const rNames = (rows: Cells): string[] => names(rows, (i) => `"V${i + 1}"`);
const rRows = (rows: Cells): Cells => numbered(rows, (k) => `"${k + 1}"`);

const DIALECTS: Readonly<Record<string, (rows: Cells) => string>> = {
  csvwrite: (rows) => lines(rows, ","),
  savetxt: (rows) => `# iterates\n${lines(rows, "  ")}`,
  tabs: (rows) => lines([names(rows, (i) => `x${i}`), ...rows], "\t"),
  counter: (rows) => lines(numbered(rows, String), " "),
  "write.csv": (rows) => lines([['""', ...rNames(rows)], ...rRows(rows)], ","),
  "write.csv2": (rows) => lines([['""', ...rNames(rows)], ...rRows(commas(rows))], ";"),
  "write.table": (rows) => lines([rNames(rows), ...rRows(rows)], " "),
  pandas: (rows) => lines([["", ...names(rows, String)], ...numbered(rows, String)], ","),
  spreadsheet: (rows) =>
    `My run;;\n;;\n${lines([names(rows, (i) => `x${i}`), ...commas(rows)], ";")}`.replaceAll("\n", ";\n"),
  columns: (rows) => lines(turned(rows), ","),
  "JSON lines": (rows) => rows.map((row) => `[${row.join(", ")}]\n`).join(""),
  "JSON array": (rows) => `[${rows.map((row) => `[${row}]`)}]`,
  protocol: (rows) => rows.map((row) => `{"type":"iterate","x":[${row}]}\n`).join(""),
};

const FORMATS: Readonly<Record<string, (value: number, digits: number) => string>> = {
  shortest: (value) => String(value),
  "%e": (value, digits) => value.toExponential(digits),
  "%f": (value, digits) => value.toFixed(digits - 1),
  "%g": (value, digits) => String(Number(value.toPrecision(digits))),
  "%#g": (value, digits) => value.toPrecision(digits),
  rounded: (value, digits) => String(Number(value.toFixed(Math.min(digits - 1, 15)))),
};

const coordinate = fc.oneof(
  {
    weight: 5,
    arbitrary: fc
      .tuple(fc.noBias(fc.integer()), fc.integer({ min: -9, max: 6 }))
      .map(([n, e]) => (n / 2 ** 31) * 10 ** e),
  },
  { weight: 1, arbitrary: fc.constantFrom(0, 0.5, -3, 100, 0.999996, 9.9996) },
);

/** More iterates than coordinates, so that the shape alone is never ambiguous. */
const traces = fc
  .integer({ min: 1, max: 4 })
  .chain((n) => fc.array(fc.array(coordinate, { minLength: n, maxLength: n }), { minLength: n + 3, maxLength: 12 }));

const written = fc
  .tuple(traces, fc.constantFrom(...Object.keys(FORMATS)), fc.integer({ min: 1, max: 18 }))
  .map(([points, format, digits]) => ({
    points,
    cells: points.map((x) => x.map((value) => FORMATS[format](value, digits))),
  }));

it.each(Object.keys(DIALECTS))("reads %s to within the error it states", async (dialect) => {
  let asked = 0;
  const encodings = fc.constantFrom(...Object.keys(ENCODINGS));
  await fc.assert(
    fc.asyncProperty(
      written,
      encodings,
      fc.constantFrom("\n", "\r\n", "\r"),
      async ({ points, cells }, encoding, lineEnd) => {
        const bytes = ENCODINGS[encoding](DIALECTS[dialect](cells).replaceAll("\n", lineEnd));
        const dimension = points[0].length;
        const trace = await read(bytes, { dimension }).catch((error: Error) => {
          expect(error.message).toContain("--no-header");
          asked++;
          return read(bytes, { dimension, header: false });
        });
        expect(trace.points).toEqual(cells.map((row) => row.map((cell) => Number(cell))));
        for (const [k, { x, error }] of trace.iterates.entries()) {
          expect(Math.hypot(...points[k].map((value, i) => value - x[i]))).toBeLessThanOrEqual(error);
        }
      },
    ),
    { seed: 3, numRuns: 150 },
  );
  expect(asked).toBeLessThan(15);
});

it("gives whole, finite iterates or an InputError for a damaged file", async () => {
  const texts = fc
    .tuple(written, fc.constantFrom(...Object.keys(DIALECTS)))
    .map(([{ cells }, dialect]) => DIALECTS[dialect](cells));
  const flags = fc.record(
    {
      dimension: fc.integer({ min: 1, max: 4 }),
      header: fc.option(fc.boolean(), { nil: undefined, freq: 2 }),
      layout: fc.option(fc.constantFrom("rows", "columns"), { nil: undefined, freq: 2 }),
      columns: fc.option(fc.constantFrom("1", "2-", "x0,x1"), { nil: undefined, freq: 2 }),
    },
    { requiredKeys: ["dimension"] },
  );
  await fc.assert(
    fc.asyncProperty(corrupted(texts), flags, async (bytes, options) => {
      try {
        const { count, iterates } = await read(bytes, options);
        expect(count).toBeGreaterThan(0);
        expect(iterates).toHaveLength(count);
        for (const { x, error } of iterates) {
          expect(x).toHaveLength(options.dimension);
          expect([...x, error].every(Number.isFinite)).toBe(true);
        }
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
      }
    }),
    { seed: 4, numRuns: 1000 },
  );
});
