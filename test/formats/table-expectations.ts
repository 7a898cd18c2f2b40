/** What the files hold that tables/write.py and tables/write.R write. */

import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { readArray } from "./array-expectations.js";
import { readPath, refusal } from "./scratch.js";

export const ROWS = [
  [1.5, -2.25],
  [3, 4.5],
  [5.25, 6],
];
const COLUMN = ROWS.map(([first]) => [first]);

export const TABLES = join(import.meta.dirname, "tables");
const filesOf = (prefix) => readdirSync(TABLES).filter((name) => name.startsWith(prefix));

/** Declares the tests of the tables in `folder`. */
export function testTablesIn(folder) {
  const points = async (file, dimension) => (await readPath(join(folder, file), { dimension })).points;

  it.each(filesOf("matrix-"))("%s is a matrix and a trace, less its names", async (file) => {
    expect(readArray(folder, file)).toEqual(ROWS);
    expect(await points(file, 2)).toEqual(ROWS);
  });

  it.each(filesOf("vector-"))("%s is a vector, a column and a trace, less its names", async (file) => {
    expect(readArray(folder, file, "vector")).toEqual(COLUMN.flat());
    expect(readArray(folder, file)).toEqual(COLUMN);
    expect(await points(file, 1)).toEqual(COLUMN);
  });

  it.each([
    ...filesOf("appended-").map((file) => [file, /:5: the header "\d \d" comes again; write the header only once/]),
    ["two-headers-pandas.txt", /:2: "0 1" has no row name, so it may be a second header/],
  ])("%s is refused", async (file, message) => {
    expect(await refusal(() => readArray(folder, file))).toMatch(message);
    expect(await refusal(() => points(file, 2))).toMatch(message);
  });

  it("bare names above bare row numbers that do not count are refused", async () => {
    expect(await refusal(() => readArray(folder, "doubtful-r.txt"))).toMatch(/:1: "a b" may be a title, or a header/);
  });
}
