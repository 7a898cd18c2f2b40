import { copyFileSync, mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { basename, join } from "node:path";
import fc from "fast-check";
import { expect, it } from "vitest";
import { counterexampleFiles, saveCounterexample } from "../../src/formats/counterexample-folder.js";
import { jsonPieces } from "../../src/formats/json/pieces.js";
import { readCounterexample, readInstance } from "../../src/formats/read-files.js";
import { folder, npy, refusal, saved } from "./scratch.js";

const STORED = join(import.meta.dirname, "..", "fixtures", "counterexample-1.json");
const { format, claim, solver, ...found } = readCounterexample(STORED);

it("passes over stray files with a note, but not over a damaged file of ours", () => {
  const shared = join(folder, "shared");
  mkdirSync(shared);
  copyFileSync(STORED, join(shared, "renamed.json"));
  symlinkSync("nowhere", join(shared, "link.json"));
  for (const name of ["._x.json", "._a-0123456789ab.json", "binary.json"])
    saved("\0\x05\x16\x07\0\x02", `shared/${name}`);
  saved("{", "shared/a-0123456789ab.json");
  saved('{"format": "fejer/report@1"}', "shared/report.json");
  const notes = [];
  const files = counterexampleFiles(shared, (path) => notes.push(basename(path)));
  expect(files.map((file) => basename(file))).toEqual(["a-0123456789ab.json", "renamed.json"]);
  expect(notes).toEqual(["._a-0123456789ab.json", "._x.json", "binary.json", "link.json"]);
});

it("saves a long sparse A, and opens it again as a counterexample and as an instance", () => {
  const values = Array.from({ length: 10_000 }, (_, k) => 1 / (k + 1));
  const A = { shape: [1, 1], rows: values.map(() => 0), columns: values.map(() => 0), values };
  const large = { ...found, instance: { A }, start: [1], path: [[1]] };
  const path = saveCounterexample(folder, claim, solver, large);
  expect(readCounterexample(path)).toEqual({ format, claim, solver, ...large });
  expect(readInstance(path)).toEqual({ A, start: [1] });
});

it("never follows a reference from a counterexample", async () => {
  saved(npy([1, 1], [2]), "A.npy");
  const stored = JSON.parse(readFileSync(STORED, "utf8"));
  const path = saved(JSON.stringify({ ...stored, instance: { A: { file: "A.npy" } }, start: [1] }));
  for (const read of [readCounterexample, readInstance]) {
    expect(await refusal(() => read(path))).toContain('instance.A: unknown key "file"');
  }
});

it("writes in pieces what JSON.stringify writes, so that a case keeps its file's name", () => {
  fc.assert(
    fc.property(fc.jsonValue({ maxDepth: 4 }), (value) => {
      const data = { value, absent: undefined, numbers: [1, Infinity] };
      expect([...jsonPieces(data)].join("")).toBe(JSON.stringify(data));
      expect(JSON.parse([...jsonPieces(data, "")].join(""))).toEqual(JSON.parse(JSON.stringify(data)));
    }),
    { seed: 7, numRuns: 200 },
  );
});
