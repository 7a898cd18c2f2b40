import { expect, test } from "vitest";
import { audit, check, explore, replay } from "../../src/index.js";
import { renderHtml } from "../../src/report/html/page.js";
import { HALF_LINE, scratch } from "../support.js";
import { all, parse, textOf } from "./dom.js";

const refuted = (formula) =>
  audit(HALF_LINE, [[1], [0.5], [0.1], [0.05], [0.04]], { promises: "fejer", conjectures: [formula] });
const conjectureIn = ({ claims }) => claims.find(({ id }) => id === "conjecture");

test("a conjecture is MathML wherever it stands, and its failure reads as left ≤ right", async () => {
  const page = parse(renderHtml(await refuted("V(k+1) >= V(k)")));
  expect(textOf(page, ".statement math")).toBe("Vk+1≥Vk\nVk+1≥Vk");
  expect(textOf(page, ".inequality math")).toBe("Vk≤Vk+1");
});

test("no claim of the catalogue leaves raw notation in the page", async () => {
  const page = parse(renderHtml(await check({ seed: 1, cases: 1, workers: 1 })));
  expect(all(page, ".statement").length).toBeGreaterThan(25);
  expect(textOf(page, "header, .claims")).not.toMatch(/[_^]/);
});

test("a stored formula that does not parse leaves the words", async () => {
  const report = await refuted("V(k+1) >= V(k)");
  conjectureIn(report).mostSevere = undefined;
  conjectureIn(report).formula = conjectureIn(report).counterexample.failure.formula = "<b>";
  const page = parse(renderHtml(report));
  expect([all(page, "math, b").length, textOf(page, ".inequality sub")]).toEqual([0, "k\nk+1"]);
});

test.each([
  ["d(k+2) >= d(k) / 2", 3],
  ["d(k) >= d(k-1) / 3", 3],
  ["d(k) >= 0.3", 3],
])("the path of %s ends at the last iterate that it mentions", async (formula, length) => {
  expect(conjectureIn(await refuted(formula)).counterexample.path).toHaveLength(length);
});

test("the counterexamples of different searches replay together, with no flag", async () => {
  const { folder } = scratch();
  const formulas = ["V(k+1) <= V(k)", "d(k+1) >= d(k) / 2"];
  for (const formula of formulas)
    await explore({ conjectures: [formula], assuming: ["lambda(k) <= 1"], seed: 1, out: folder, workers: 1 });
  const { claims } = await replay([folder]);
  expect(claims.map(({ id, verdict }) => [id, verdict])).toEqual([
    ["conjecture", "violated"],
    ["conjecture-2", "violated"],
  ]);
  expect(claims.map(({ formula }) => formula).sort()).toEqual(formulas);
  expect(claims[0].counterexample.conjecture.assuming).toEqual(["lambda(k) <= 1"]);
});
