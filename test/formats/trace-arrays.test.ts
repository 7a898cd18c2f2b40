import { join } from "node:path";
import { zipSync } from "fflate";
import { expect, it } from "vitest";
import { openTrace } from "../../src/formats/trace/read-trace.js";
import { A, MATRICES } from "./array-expectations.js";
import { npy, read, readPath, refusal, saved } from "./scratch.js";

const turned = (rows) => rows[0].map((_, i) => rows.map((row) => row[i]));

it.each(MATRICES.filter(([, matrix]) => matrix === A).map(([word]) => word))(
  "%s is a trace either way",
  async (word) => {
    const [file, variable] = word.split(":");
    const path = join(import.meta.dirname, "arrays", file);
    const trace = await readPath(path, { dimension: 3, variable });
    expect(trace.points).toEqual(A);
    expect(trace.precision).toBe(/single|half/.test(word) ? "single" : undefined);
    expect((await readPath(path, { dimension: 2, variable })).points).toEqual(turned(A));
  },
);

it("reads a long trace in either order, compressed or not", async () => {
  const points = Array.from({ length: 30_000 }, (_, k) => [k / 3, -k / 7, 1]);
  const inRows = npy([points.length, 3], points.flat());
  for (const bytes of [inRows, npy([points.length, 3], turned(points).flat(), true), zipSync({ "X.npy": inRows })]) {
    const trace = await read(bytes, { dimension: 3 });
    expect(trace.points.every((x, k) => x.every((value, i) => value === points[k][i]))).toBe(true);
    expect(trace).toMatchObject({ count: points.length, precision: undefined });
  }
});

it.each([
  [npy([2], [1, 2]), {}, [[1, 2]]],
  [npy([2], [1, 2]), { dimension: 1 }, [[1], [2]]],
  [npy([1, 2, 1], [1, 2]), {}, [[1, 2]]],
  [npy([1, 3], [1, 2, 3]), { columns: "3,2" }, [[3, 2]]],
  [
    npy([2, 2], [1, 2, 3, 4]),
    { layout: "columns" },
    turned([
      [1, 2],
      [3, 4],
    ]),
  ],
])("reads shape %#", async (bytes, flags, points) => {
  expect((await read(bytes, flags)).points).toEqual(points);
});

it.each([
  [npy([2, 2], [1, 2, 3, 4]), "pass --layout rows or --layout columns"],
  [npy([3, 3], new Array(9).fill(1)), "but the array is 3 × 3; if only some columns are coordinates, pass --columns"],
  [npy([4], [1, 2, 3, 4]), "but the array is a vector of 4"],
  [npy([0, 2], []), "no iterates"],
  [npy([3, 2], [1, 2, 3, 4, 5, NaN]), "iterate 3, coordinate 2: expected a finite number"],
  [npy([3, 2], [1, 2, 3, 4, 5]), "is it truncated?"],
  [
    zipSync({ "X.npy": npy([1, 2], [1, 2]), "A.npy": npy([1, 2], [1, 2]) }),
    "X (1 × 2), A (1 × 2); choose one with --variable",
  ],
  ["%%MatrixMarket matrix coordinate real general\n99999999 2 1\n1 1 1\n", "must be held whole"],
])("refuses file %#", async (bytes, message) => {
  expect(await refusal(() => read(bytes))).toContain(message);
});

it("allows for the digits of a Matrix Market file, and for a narrow type", async () => {
  const { iterates } = await read("%%MatrixMarket matrix array real general\n1 2\n1.250e+00\n2.500e+00\n");
  expect(iterates[0].error).toBeCloseTo(Math.hypot(5e-4, 5e-4), 9);
  const half = await readPath(join(import.meta.dirname, "arrays", "A-half.npy"), { dimension: 3 });
  expect(half.iterates[1].error).toBeCloseTo(5 / 2048, 6);
});

it.each([
  ["an array", npy([200_000, 1], new Float64Array(200_000))],
  ["text", "1.5\n".repeat(200_000)],
])("stops its first pass over %s at an interrupt", async (_name, content) => {
  const controller = new AbortController();
  const opening = openTrace(saved(content), { dimension: 1, signal: controller.signal });
  setImmediate(() => controller.abort());
  expect((await opening).count).toBe(0);
});
