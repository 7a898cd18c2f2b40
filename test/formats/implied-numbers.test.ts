/** Limits apply before any array is read. Each array here holds NaN, so reading it would give another message. */

import { expect, it } from "vitest";
import { readInstance, readInstances } from "../../src/formats/read-files.js";
import { npy, refusal, saved } from "./scratch.js";

const n = 100_000;
saved(npy([n], new Float64Array(n).fill(NaN)), "long.npy");
const sparse = (shape) => ({ shape, rows: [0], columns: [0], values: [1] });
const A = sparse([1, n]);
const ball = (file) => ({ set: { kind: "ball", center: { file }, radius: 1 } });
const box = { kind: "box", lower: 0, upper: 1 };
const many = (make) => Array.from({ length: 500 }, (_, i) => make(i));
const IN_ALL = "the arrays are beyond the limit of 48000000 numbers in all";

it.each([
  [
    "a declared shape",
    { A: sparse([2e7, 2e7]), X: box, start: { file: "long.npy" } },
    "A.shape[0]: 20000000 × 20000000 is beyond",
  ],
  ["one array, many times", { A, f: many(() => ball("long.npy")) }, `f[480].set.center: ${IN_ALL}`],
  ["one array by many paths", { A, f: many((i) => ball(`${"./".repeat(i)}long.npy`)) }, `f[480].set.center: ${IN_ALL}`],
  ["single bounds", { A, f: [ball("long.npy"), ...many(() => ({ set: box }))] }, `f[240].set.upper: ${IN_ALL}`],
  [
    "sets with no vector",
    { A, f: [ball("long.npy"), ...many(() => ({ set: { kind: "simplex" } }))] },
    `f[480].set: ${IN_ALL}`,
  ],
  ["a vector that is too long for A", { A: [[1, 2]], f: ball("long.npy") }, "center: expected 2 entries, got 100000"],
  ["too many constraints", { A: 1, f: new Array(100_001).fill(ball("absent")) }, "f: 100001 constraints are more than"],
])("refuses %s", async (_name, instance, message) => {
  expect(await refusal(() => readInstance(saved(JSON.stringify(instance))))).toContain(message);
});

it("counts over all the lines of a file", async () => {
  const text = `${JSON.stringify({ A, f: [ball("long.npy")] })}\n`.repeat(500);
  expect(await refusal(() => readInstances(saved(text)))).toMatch(
    /^file:481:\d+: f\[0\].set.center: the arrays are beyond/,
  );
});
