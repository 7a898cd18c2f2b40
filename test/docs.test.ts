import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { FAMILIES } from "../generators/families/index.js";
import { DOUBT_KINDS } from "../src/claim/doubts.js";
import { ROOT } from "./support.js";
import { SLOW, STALLING } from "./zoo/converging.js";
import { CORRECT } from "./zoo/correct.js";
import { FAULTY } from "./zoo/faulty.js";

const PAGES = [
  "README.md",
  ...readdirSync(join(ROOT, "docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];
const read = (path) => readFileSync(join(ROOT, path), "utf8");
const anchorsOf = (path) =>
  [...read(path).matchAll(/^#+ (.*)$/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\p{L}\d -]/gu, "")
      .replaceAll(" ", "-"),
  );

test.each(PAGES)("the links of %s lead somewhere", (page) => {
  const broken = [...read(page).matchAll(/\]\(([^)#]*)#?([^)]*)\)/g)].filter(([, file, anchor]) => {
    const target = file === "" ? page : join(dirname(page), file);
    return !existsSync(join(ROOT, target)) || (anchor !== "" && !anchorsOf(target).includes(anchor));
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});

test("the tables list every family, every reason and every member of the zoo", () => {
  const firstCells = (page) => [...read(page).matchAll(/^\| (.*?) +\|/gm)].map(([, cell]) => cell);
  expect(firstCells("docs/generators.md")).toEqual(expect.arrayContaining(FAMILIES.map(({ id }) => `\`${id}\``)));
  expect(firstCells("docs/verdicts.md")).toEqual(expect.arrayContaining(DOUBT_KINDS.map((kind) => `\`${kind}\``)));
  const names = [...[...FAULTY, ...STALLING].map(({ solver }) => solver), ...CORRECT, ...SLOW].map(({ name }) => name);
  expect(firstCells("docs/zoo.md")).toEqual(expect.arrayContaining(names));
});
