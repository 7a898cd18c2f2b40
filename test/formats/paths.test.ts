/** `link` leads to `real/inner`, so `link/..` is `real`, and not the folder that holds the link. */

import { mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { loadModule } from "../../src/adapters/load-module.js";
import { counterexampleFiles } from "../../src/formats/counterexample-folder.js";
import { physicalPath } from "../../src/formats/paths.js";
import { readInstance } from "../../src/formats/read-files.js";
import { writeFileAtomic } from "../../src/formats/write-file.js";
import { folder, saved } from "./scratch.js";

mkdirSync(join(folder, "real", "inner"), { recursive: true });
symlinkSync(join(folder, "real", "inner"), join(folder, "link"));
const above = `${folder}/link/..`;
saved("1\n", "A.txt");
saved("2\n", "real/A.txt");

it.each([
  ["link/instance.json", "../A.txt"],
  ["instance.json", "link/../A.txt"],
  ["link/../other.json", "A.txt"],
])("%s finds %s where the shell does", (path, file) => {
  writeFileAtomic(`${folder}/${path}`, JSON.stringify({ A: { file } }));
  expect(readInstance(`${folder}/${path}`).A).toEqual([[2]]);
});

it("a module, a folder of counterexamples and an output file are found there too", async () => {
  saved("export const place = 'outer';", "module.mjs");
  saved("export const place = 'real';", "real/module.mjs");
  expect((await loadModule(`${above}/module.mjs`)).place).toBe("real");

  saved("{}", "real/claim-0123456789ab.json");
  expect(counterexampleFiles(above)).toEqual([`${above}/claim-0123456789ab.json`]);

  symlinkSync("link/../report.txt", join(folder, "report-link"));
  writeFileAtomic(join(folder, "report-link"), "written");
  expect(readFileSync(join(folder, "real", "report.txt"), "utf8")).toBe("written");
});

it("two names of a file agree before it exists", () => {
  expect(physicalPath(`${above}/new/out.html`)).toBe(join(physicalPath(folder), "real", "new", "out.html"));
});
