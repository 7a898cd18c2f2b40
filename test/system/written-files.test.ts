/** Instances, traces and arrays as NumPy, SciPy, pandas, Octave and R write them here and now. */

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { packageFile } from "../../src/adapters/package-files.js";
import { shellQuote } from "../../src/adapters/shell.js";
import { readInstance } from "../../src/formats/read-files.js";
import { audit } from "../../src/index.js";
import { MATRICES, REFUSED, readArray } from "../formats/array-expectations.js";
import { folder, readPath, refusal } from "../formats/scratch.js";
import { testTablesIn } from "../formats/table-expectations.js";
import { requireOctave, requirePythonWith, requireR, Workspace } from "./workspace.js";

const script = (...parts) => shellQuote(packageFile("test", ...parts));
const filesOf = (prefix) => readdirSync(folder).filter((name) => name.startsWith(prefix));

beforeAll(() => {
  requirePythonWith("scipy, pandas");
  requireR();
  requireOctave();
  const { status, stderr } = new Workspace().shell(`
    cd ${shellQuote(folder)}
    python3 ${script("formats", "arrays", "write.py")}
    octave-cli -q ${script("formats", "arrays", "write.m")}
    python3 ${script("formats", "tables", "write.py")}
    Rscript ${script("formats", "tables", "write.R")}
    python3 ${script("system", "writers", "write.py")}
    octave-cli -q ${script("system", "writers", "write.m")}
    Rscript ${script("system", "writers", "write.R")}`);
  expect(status, stderr).toBe(0);
}, 300_000);

test("arrays are read, or refused by name", async () => {
  for (const [word, expected] of MATRICES) expect(readArray(folder, word), word).toEqual(expected);
  for (const [word, message] of [
    ...REFUSED,
    ["octave-hdf5.mat", "an HDF5 file; save the numbers with Octave's save -v7"],
  ]) {
    expect(await refusal(() => readArray(folder, word)), word).toContain(message);
  }
});

describe("tables with names", () => testTablesIn(folder));

test("jsonlite's [0] is a bound on every coordinate", () => {
  expect(readInstance(join(folder, "instance-r-bounds.json")).X).toEqual({
    kind: "box",
    lower: [0, 0],
    upper: [null, 4],
  });
});

test.each(["python", "octave", "r"])("the instance from %s is the clean one", (language) => {
  expect(readInstance(join(folder, `instance-${language}.json`))).toEqual({
    A: [[1, 2]],
    X: { kind: "box", lower: [0, null], upper: [null, 4] },
    f: [{ set: { kind: "ball", center: [0, 1], radius: 2 } }],
    g: [{ set: { kind: "halfspace", normal: [1], offset: 2 } }],
    start: [3, 3],
  });
});

describe("a Kaczmarz run", () => {
  const truth = (name) => JSON.parse(readFileSync(join(folder, `${name}.json`), "utf8"));
  const options = (file) => ({ variable: /\.variable-(\w+)/.exec(file)?.[1] });

  test.each([
    ["double", 50],
    ["single", 8],
  ])("in %s precision is read to within the error that is stated", async (precision, least) => {
    const points = truth(`true-${precision}`);
    expect(filesOf(`${precision}-`).length).toBeGreaterThanOrEqual(least);
    for (const file of filesOf(`${precision}-`)) {
      const read = readPath(join(folder, file), { dimension: points[0].length, ...options(file) });
      const trace = await read.catch((error) => ({ count: error.message, iterates: [] }));
      expect.soft(trace.count, file).toBe(points.length);
      expect.soft(trace.precision ?? "double", file).toBe(precision);
      const excess = trace.iterates.map(({ x, error }, k) => {
        // The shortest form of a single is not the double that it stands for, and a double's may be off by its last bit.
        const slack = 2 ** (precision === "single" ? -24 : -52) * Math.hypot(...x);
        return Math.hypot(...points[k].map((value, i) => value - x[i])) - error - slack;
      });
      expect.soft(Math.max(...excess), file).toBeLessThanOrEqual(0);
    }
  });

  test("is never accused, and one with a long step is", async () => {
    const verdict = async (file) =>
      (await audit(join(folder, "lines.json"), join(folder, file), { promises: "fejer", ...options(file) })).verdict;
    for (const file of [...filesOf("double-"), ...filesOf("single-")])
      expect.soft(await verdict(file), file).toBe("holds");
    expect(filesOf("wrong-")).toHaveLength(3);
    for (const file of filesOf("wrong-")) expect.soft(await verdict(file), file).toBe("violated");
  });

  test.each([
    ["abridged.txt", "threshold=sys.maxsize"],
    ["octave-display.txt", "splits, scales or abridges"],
    ["r-split.txt", "R has split"],
  ])("is refused as %s", async (file, message) => {
    expect(await refusal(() => readPath(join(folder, file), { dimension: 12 }))).toContain(message);
  });
});
