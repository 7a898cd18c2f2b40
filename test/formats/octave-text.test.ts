import { join } from "node:path";
import { expect, it } from "vitest";
import { References } from "../../src/formats/arrays/references.js";
import { folder, read, readPath, refusal, saved } from "./scratch.js";

const matrix = (text) => new References(join(folder, "instance.json")).read({ file: saved(text) }, "matrix");
const lines = (rows) => rows.map((row) => ` ${row.join(" ")}\n`).join("");
const save = (rows, type = "matrix") =>
  `# name: x\n# type: ${type}\n# rows: ${rows.length}\n# columns: ${rows[0]?.length ?? 0}\n${lines(rows)}\n\n`;
const POINTS = [
  [0, 3],
  [1.5, 0.25],
  [0.75, 4],
];

it("reads the last save, however long or unreadable the others are", async () => {
  const text = save(new Array(700).fill([9, 9, 9])) + save([[1, 1, 9]], "sparse matrix") + save(POINTS);
  expect(matrix(text)).toEqual(POINTS);
  const trace = await read(text);
  expect(trace.points).toEqual(POINTS);
  expect(trace.description).toContain("the last of 3 variables named x");
});

it("takes rows that were appended one at a time as iterates, but not as a matrix", async () => {
  const text = POINTS.map((x) => save([x])).join("");
  expect((await read(text)).points).toEqual(POINTS);
  expect(matrix(text)).toEqual([POINTS[2]]);
});

it("says of a binary trace too that it is the last save", async () => {
  const trace = await readPath(join(import.meta.dirname, "arrays", "appended-v7.mat"), { dimension: 3 });
  expect(trace.description).toMatch(/^2 iterates in A, .*the last of 2 variables named A/);
});

it.each([
  [save(POINTS) + save([]), "x is 0 × 0, so it holds no numbers"],
  [save(POINTS).replace(" 0.75 4\n", ""), "file:2: x is 3 × 2, but the file has 2 rows of it: is the file truncated?"],
  [`${save(POINTS)} 5 6\n`, "x is 3 × 2, but the file has 4 rows of it"],
  [save([[1], [2]], "diagonal matrix"), "file:2: x is a diagonal matrix"],
  [save([[2], [1]], "permutation matrix"), "x is a permutation matrix"],
  [save([[1, 9, 1]], "double_range"), "x is a double_range"],
  [save([[1, 1, 5]], "sparse matrix").replace("# name: x\n", ""), "file:1: the variable is a sparse matrix"],
])("refuses %j", async (text, message) => {
  expect(await refusal(() => matrix(text))).toContain(message);
  expect(await refusal(() => read(text))).toContain(message);
});

it("refuses a matrix that is displayed twice", async () => {
  expect(await refusal(() => matrix(`A =\n\n${lines(POINTS)}\n`.repeat(2)))).toContain(
    "file:7: A is displayed a second time",
  );
});
