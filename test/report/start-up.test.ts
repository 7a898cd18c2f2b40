import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "../support.js";

/** The packages that loading a built module loads with it. What it imports later, when needed, does not count. */
function packagesOf(file, seen = new Set()) {
  if (seen.has(file) || !existsSync(file)) return [];
  seen.add(file);
  return [...readFileSync(file, "utf8").matchAll(/^(?:import|export) (?:[^;"]* from )?"([^"]+)";/gm)].flatMap(
    ([, name]) => (name.startsWith(".") ? packagesOf(join(dirname(file), name), seen) : [name]),
  );
}

const loadedBy = (path) => packagesOf(join(ROOT, "dist/src", path));

test.each(["cli/main.js", "cli/commands/check.js", "report/text.js"])("%s loads neither zod nor the charts", (path) => {
  expect(existsSync(join(ROOT, "dist/src", path))).toBe(true);
  expect(loadedBy(path).filter((name) => /zod|plot|linkedom/.test(name))).toEqual([]);
});

test("which reading a file does, through other modules", () => {
  expect(loadedBy("jobs/merge.js")).toContain("zod");
});
