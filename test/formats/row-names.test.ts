import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { References } from "../../src/formats/arrays/references.js";
import { folder, read, refusal, saved } from "./scratch.js";
import { ROWS, TABLES, testTablesIn } from "./table-expectations.js";

const matrix = (text, choice = {}) =>
  new References(join(folder, "instance.json")).read({ file: saved(text), ...choice }, "matrix");
const rowsOf = (text) => text.split("\n").map((line) => line.split(/[ ,]/).map(Number));

describe("what R and pandas wrote", () => testTablesIn(TABLES));

it.each([
  ["My matrix", "1 0 -2\n0 3 4"],
  ["  My matrix", "1 0 -2\n0 3 4"],
  ["some numbers", "1.5 0 -2\n0 3 4"],
  ["A", "1,0\n0,2"],
  ["X,Y", "1,5\n2,7"],
  ["id,a", "10,5\n20,7"],
  ["Unnamed: 0,Unnamed: 1", "1,5\n2,7"],
  ["# name: run 1\n# type: measured", "1,5\n2,7"],
  ["# name: A\n# type: matrix", "1,5\n2,7"],
])("under %j the first column of %j is data", (above, rows) => {
  expect(matrix(`${above}\n${rows}\n`)).toEqual(rowsOf(rows));
});

it.each([
  ["a b", "10 5 6\n3 7 8"],
  ["My matrix", "1 5 6\n2 7 8"],
])('%j above %j may be a title or a header, and "header" says which', async (above, rows) => {
  const text = `${above}\n${rows}\n`;
  expect(await refusal(() => matrix(text))).toMatch(/^file:1: .* may be a title, .*"header": false/);
  expect(matrix(text, { header: false })).toEqual(rowsOf(rows));
  expect(matrix(text, { header: true })).toEqual(rowsOf("5 6\n7 8"));
});

it("bare numbers as names, one short, are refused until they are called a header", async () => {
  const text = "2020 2021\n1 5 6\n2 7 8\n";
  expect(await refusal(() => matrix(text))).toContain("file:1: expected 3 fields");
  expect(matrix(text, { header: true })).toEqual(rowsOf("5 6\n7 8"));
});

it.each([
  ['"1","2"\n"3","4"\n"5","6"\n', {}],
  ['"1","2"\n3,4\n5,6\n', { header: false }],
  ['"1,0","2,0"\n3,4\n5,6\n', {}],
  ["iterates\n1,2\n3,4\n5,6\n", {}],
])("the trace %j starts with its first numbers", async (text, flags) => {
  // Without a layout, the first row 1,2 could also number two iterates in columns.
  expect((await read(text, { layout: "rows", ...flags })).points).toEqual(rowsOf("1 2\n3 4\n5 6"));
});

it.each(["_row", "Unnamed: 0"])("JSON records have their row names as %j", async (key) => {
  const records = ROWS.map(([a, b], k) => ({ a, b, [key]: String(10 - k) }));
  expect((await read(JSON.stringify(records))).points).toEqual(ROWS);
});

it.each([",0,1", ",2020,2021", "0,1", "a,b"])(
  "a table under %j that is appended to itself is refused",
  async (header) => {
    const text = `${header}\n0,1.5,2\n1,3,4.5\n2,5,6\n`.repeat(2);
    expect(await refusal(() => matrix(text))).toMatch(/^file:5: the header .* comes again/);
    expect(await refusal(() => read(text))).toMatch(/^file:5: the header .* comes again/);
  },
);

it.each(["/* c */", "/*/ a / b **/", "// c\n", "# * c\n"])(
  "a JSON object of iterates may begin with %j",
  async (comment) => {
    expect((await read(`{ ${comment} "iterates": ${JSON.stringify(ROWS)} }`)).points).toEqual(ROWS);
  },
);
