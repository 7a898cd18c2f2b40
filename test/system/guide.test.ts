import { beforeAll, expect, test } from "vitest";
import { blocksOf, followPage } from "./follow-page.js";
import { packageText, requireOctave, requirePython } from "./workspace.js";

beforeAll(() => {
  requirePython();
  requireOctave();
});

test("every block of the guide does what the guide says", () => followPage("python-guide.md"));

test.each(["my_cq.py", "solver.py"])("examples/python/guide/%s is the file in the guide", (name) => {
  const block = blocksOf("python-guide.md").find(({ file }) => file === name);
  expect(packageText("examples", "python", "guide", name)).toBe(block?.body);
});
