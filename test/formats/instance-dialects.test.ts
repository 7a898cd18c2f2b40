import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { readInstance, readInstances } from "../../src/formats/read-files.js";
import { InputError } from "../../src/model/input-error.js";
import { corrupted } from "./corruption.js";
import { refusal, saved } from "./scratch.js";

const read = (text) => readInstance(saved(text));
const halfspace = (normal, offset) => ({ set: { kind: "halfspace", normal, offset } });
const CLEAN = {
  A: [[1, 2]],
  X: { kind: "box", lower: [0, null], upper: [null, 4] },
  f: [halfspace([1, 1], 1)],
  start: [3, 3],
};
const WRITTEN = {
  "json.dump": [
    '{"A": [[1, 2]], "X": {"kind": "box", "lower": [0, -Infinity], "upper": [Infinity, 4]}, "f": [{"set": {"kind": "halfspace", "normal": [1, 1], "offset": 1}}], "g": [], "start": [3, 3], "solution": null}',
    { ...CLEAN, g: [] },
  ],
  jsonencode: [
    '{"A":[1,2],"X":{"kind":"box","lower":[0,null],"upper":[null,4]},"f":{"set":{"kind":"halfspace","normal":[1,1],"offset":1}},"g":{"set":{"kind":"halfspace","normal":1,"offset":2}},"start":[3,3],"L":[]}',
    { ...CLEAN, g: [halfspace([1], 2)] },
  ],
  toJSON: [
    '{"A":[[1,2]],"X":{"kind":["box"],"lower":[0,"-Inf"],"upper":["Inf",4]},"f":[{"set":{"kind":["halfspace"],"normal":[1,1],"offset":[1]}}],"start":[[3],[3]],"truth":{}}',
    CLEAN,
  ],
};

it.each(Object.keys(WRITTEN))("reads what %s wrote", (writer) => {
  const [text, instance] = WRITTEN[writer];
  expect(read(text)).toEqual(instance);
  expect(readInstances(saved(`${text}\n${text}\n`))).toEqual([instance, instance]);
});

describe("a flat list where a matrix belongs", () => {
  it.each([
    ['"start": [0, 0]', [[1, 2]]],
    ['"start": 0', [[1], [2]]],
    ['"g": {"set": {"kind": "ball", "center": [0, 0], "radius": 1}}', [[1], [2]]],
    ['"g": {"set": {"kind": "ball", "center": 0, "radius": 1}}', [[1, 2]]],
    ['"X": {"kind": "box", "lower": 0, "upper": [1, 1]}', [[1, 2]]],
  ])("is settled by %s", (rest, A) => {
    expect(read(`{"A": [1, 2], ${rest}}`).A).toEqual(A);
  });

  it("is a row of normals, or a column of them on a line", () => {
    expect(read('{"A": [[1, 2]], "X": {"kind": "affine", "normals": [1, 1], "offsets": 2}}').X.normals).toEqual([
      [1, 1],
    ]);
    expect(read('{"A": 3, "X": {"kind": "affine", "normals": [1, 2], "offsets": [1, 2]}}')).toEqual({
      A: [[3]],
      X: { kind: "affine", normals: [[1], [2]], offsets: [1, 2] },
    });
  });
});

it.each([
  ['"kind": "box", "lower": 0, "upper": null', { kind: "box", lower: [0, 0], upper: [null, null] }],
  ['"kind": ["box"], "lower": [0], "upper": [[1]]', { kind: "box", lower: [0, 0], upper: [1, 1] }],
  ['"kind": "box", "lower": [{}, [0]], "upper": [[1], {}]', { kind: "box", lower: [null, 0], upper: [1, null] }],
  ['"kind": "box", "lower": -inf, "upper": ["Inf"]', { kind: "box", lower: [null, null], upper: [null, null] }],
  [
    '"kind": "slab", "normal": [1, 0], "lower": 2, "upper": Infinity',
    { kind: "halfspace", normal: [-1, 0], offset: -2 },
  ],
  [
    '"kind": "slab", "normal": [1, 0], "lower": ["-Inf"], "upper": [2]',
    { kind: "halfspace", normal: [1, 0], offset: 2 },
  ],
  ['"kind": "slab", "normal": [1, 0], "lower": null, "upper": null', { kind: "space" }],
  ['"kind": "simplex", "total": null, "radius": [], "normal": null', { kind: "simplex" }],
])("reads the set {%s}", (set, X) => {
  expect(read(`{"A": [[1, 2]], "X": {${set}}}`).X).toEqual(X);
});

it("reads a sparse A of one entry, and leaves a name alone", () => {
  expect(read('{"name": "Infinity \\" NaN", "A": {"shape": [1, 2], "rows": 0, "columns": 1, "values": 5}}')).toEqual({
    name: 'Infinity " NaN',
    A: { shape: [1, 2], rows: [0], columns: [1], values: [5] },
  });
});

it.each([
  ['{"A": [1, 2]}', "file:1:7: A: [1,2] may be a row or a column"],
  ['{"A": [[1, NaN]]}', "file:1:12: A[0][1]: NaN is not allowed"],
  ['{"A": [[Infinity, Infinity]]}', "file:1:9: A[0][0]: Inf is not allowed: only a lower or an upper bound"],
  ['{"A": [[1, null]]}', "A[0][1]: expected a number, got null"],
  ['{"A": null}', "A: expected a list or an object, got null"],
  ['{"A": 1, "L": ["NaN"]}', "L: NaN is not allowed"],
  ['{"A": 1, "X": {"kind": "box", "lower": [NaN], "upper": 1}}', "X.lower[0]: NaN is not allowed"],
  ['{"A": 1, "X": {"kind": "box", "lower": ["NA"], "upper": 1}}', 'X.lower[0]: expected a number, got "NA"'],
  ['{"A": 1, "X": {"kind": "box", "lower": [Infinity], "upper": 1}}', "no number meets the lower bound Infinity"],
  ['{"A": [[1, 2, 3]], "X": {"kind": "box", "lower": [0, 0], "upper": 1}}', "X.lower: expected 3 entries, got 2"],
  ['{"A": 1, "X": {"kind": "ball", "center": 0, "radius": null}}', "X.radius: expected a number, got null"],
  ['{"A": 1, "X": {"kind": "ball", "center": 0, "radius": [1, 2]}}', "X.radius: expected a number, got [1,2]"],
  ['{"A": [[1, 2]], "start": [[1, 2], [3, 4]]}', "start[0]: expected a number, got [1,2]"],
  ['{"A": 1, "solutoin": null}', 'did you mean "solution"?'],
  ['{"A": 1, "__proto__": {}}', 'unknown key "__proto__"'],
  ['{"A": 1, "f": {"kind": ["ball"], "radius": 1}}', "belongs one level down"],
  [
    '{"A": {"shape": [1, 1e9], "rows": 0, "columns": 0, "values": 1}, "X": {"kind": "box", "lower": 0}}',
    "beyond the limit",
  ],
])("refuses %s", async (text, message) => {
  expect(await refusal(() => read(text))).toContain(message);
});

it("refuses an oversized A before it parses it", async () => {
  const row = `[${"0,".repeat(2000)}0]`;
  // A parser would stop at the first word.
  const text = `{oops "A": [${new Array(2001).fill(row)}]}`;
  expect(await refusal(() => read(text))).toContain("file:1:12: A: 2001 × 2001 is beyond the limit");
});

it("gives an instance or a located InputError for a damaged file", () => {
  fc.assert(
    fc.property(corrupted(fc.constantFrom(...Object.values(WRITTEN).map(([text]) => text))), (bytes) => {
      try {
        expect(read(bytes).A[0].every(Number.isFinite)).toBe(true);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        expect(error.message).toMatch(/file:\d+:\d+: |binary/);
      }
    }),
    { seed: 5, numRuns: 300 },
  );
});
