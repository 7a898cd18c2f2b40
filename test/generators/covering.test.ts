import { expect, test } from "vitest";
import { Design } from "../../generators/outside/covering.js";

const upTo = (count) => ({ values: Array.from({ length: count }, (_, i) => i) });

function pairsIn(row, names = Object.keys(row)) {
  return names.flatMap((a, i) => names.slice(i + 1).map((b) => `${a}${row[a]} ${b}${row[b]}`));
}

test("every two values occur together, in far fewer rows than all the combinations", () => {
  const { rows, pairCount } = new Design({ a: upTo(4), b: upTo(4), c: upTo(3), d: upTo(3), e: upTo(2) }).cover();
  expect(pairCount).toBe(16 + 4 * 12 + 2 * 8 + 9 + 2 * 6);
  expect(new Set(rows.flatMap(({ row }) => pairsIn(row))).size).toBe(pairCount);
  expect(new Set(rows.flatMap(({ pairs }) => pairs)).size).toBe(pairCount);
  expect(rows.length).toBeLessThan(24);
});

test("a value that does not apply is replaced by the plainest, and its pairs are not counted", () => {
  const b = { ...upTo(3), applies: (value, { a }) => value < 2 || a === 0 };
  const { rows, pairCount } = new Design({ a: upTo(3), b }).cover();
  expect(pairCount).toBe(7);
  expect(rows.filter(({ row }) => row.b === 2).map(({ row }) => row.a)).toEqual([0]);
});

test("two values are not covered by a row in which a third masks them", () => {
  const { rows } = new Design({ a: { ...upTo(3), masks: (value) => value > 0 }, b: upTo(3), c: upTo(3) }).cover();
  const unmasked = rows.filter(({ row }) => row.a === 0);
  expect(new Set(unmasked.flatMap(({ row }) => pairsIn(row, ["b", "c"]))).size).toBe(9);
  expect(rows.filter(({ row }) => row.a > 0).map(({ pairs }) => pairs.length)).toEqual(Array(rows.length - 9).fill(2));
});
