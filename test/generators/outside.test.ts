import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { instances } from "../../generators/instances.js";
import { outsideRound } from "../../generators/outside.js";
import { awkwardClasses } from "../../src/certificates/awkward.js";
import { extensionsOf, isAccepted, refusal } from "../../src/geometry/accepted.js";
import { Problem } from "../../src/geometry/problem.js";
import { ACCEPTS, DOMAINS, narrower } from "../../src/model/accepts.js";
import { valueAt } from "../../src/numeric/sampling.js";
import { HALF_LINE } from "../support.js";

function planOf(options, audience = {}) {
  const solver = { promises: "fejer", precision: "double", converges: true, ...audience };
  return outsideRound({ controls: ["cyclic"], ...options }, solver);
}

function round(options, audience = {}, seed = 1) {
  return planOf(options, audience).sources.map((source, index) => valueAt(source, seed, index));
}

function uncoveredPairs(options, audience = {}, seed = 1, cases = round(options, audience, seed)) {
  const { pairs } = planOf(options, audience);
  return pairs.total - new Set(cases.flatMap((testCase, index) => pairs.coveredBy(index, testCase))).size;
}

const EVERYWHERE = [
  "tiny-norm",
  "huge-norm",
  "row-scales",
  "normal-lengths",
  "tied-entries",
  "zero-row",
  "zero-column",
  "duplicate-rows",
  "opposite-rows",
  "start-on-a-boundary",
  "one-step-from-S",
];

describe.each(ACCEPTS)("the class %s", (accepts) => {
  test("has all that is awkward in its planned cases alone, and nothing that a solver has not declared", {
    tags: ["sweep"],
  }, () => {
    const options = { accepts, controls: accepts === "any" ? ["most-violated"] : ["cyclic"] };
    const cases = round(options);
    expect(cases.length).toBeGreaterThan(400);
    expect(uncoveredPairs(options, {}, 1, cases)).toBe(0);
    expect(cases.filter(({ instance }) => !isAccepted(instance, accepts) || extensionsOf(instance).length > 0)).toEqual(
      [],
    );
    const planned = cases.filter(({ instance }) => instance.name === "awkward");
    const problems = planned.map(({ instance }) => new Problem(instance));
    const found = planned.flatMap((testCase, i) => awkwardClasses(testCase, problems[i]));
    const wanted = [
      ...EVERYWHERE,
      ...(accepts === "split" ? [] : ["tied-violations"]),
      ...(["split", "sets", "any"].includes(accepts) ? ["start-at-a-centre"] : []),
      ...(accepts === "any" ? ["near-the-cut"] : []),
    ];
    expect(wanted.filter((name) => !found.includes(`awkward/${name}`))).toEqual([]);
    expect(problems.map(({ n }) => n)).toEqual(expect.arrayContaining([1, 21, 33, 65, 129]));
    const norms = problems.map(({ normA }) => normA).filter(Boolean);
    expect(Math.min(...norms)).toBeLessThan(2e-8);
    expect(Math.max(...norms)).toBeGreaterThan(9e7);
    expect(planned.map(({ instance }) => instance.X.kind)).toEqual(expect.arrayContaining([...DOMAINS[accepts]]));
  });

  test("has every pair covered on every seed", { tags: ["sweep"] }, () => {
    const audience = { promises: "algorithm-3.1", understands: ["l1-ball"] };
    for (const seed of [2, 3, 4]) expect(uncoveredPairs({ accepts }, seed === 2 ? audience : {}, seed)).toBe(0);
  });

  test.each([
    { maxDimension: 1 },
    { maxDimension: 2, maxConstraints: 1 },
    { minDimension: 9, maxDimension: 10, beta: 0.5 },
  ])("keeps to %o", { tags: ["sweep"] }, (sizes) => {
    const { minDimension = 1, maxDimension, maxConstraints = Infinity } = sizes;
    for (const { instance } of round({ accepts, ...sizes }).filter(({ instance }) =>
      ["awkward", "easy"].includes(instance.name),
    )) {
      const { n, m, W } = new Problem(instance);
      expect(Math.min(n, m) >= minDimension && Math.max(n, m) <= maxDimension && W <= maxConstraints).toBe(true);
      expect(isAccepted(instance, accepts)).toBe(true);
    }
  });

  test("is what `instances` draws", () => {
    expect(
      fc.sample(instances({ accepts }), { seed: 1, numRuns: 60 }).filter((drawn) => !isAccepted(drawn, accepts)),
    ).toEqual([]);
  });
});

test("a solver is given the kinds that it understands, and no others", () => {
  const kinds = round({ maxDimension: 3 }, { understands: ["l1-ball"] }).flatMap(({ instance }) =>
    extensionsOf(instance),
  );
  expect(new Set(kinds)).toEqual(new Set(["l1-ball"]));
  const instance = { ...HALF_LINE, f: [{ set: { kind: "l1-ball", center: [0], radius: 1 } }] };
  expect(refusal(instance, { accepts: "sets" })).toContain('"l1-ball"');
  expect(refusal(instance, { accepts: "sets", understands: ["l1-ball"] })).toBeUndefined();
  expect(refusal(instance, { accepts: "linear", understands: ["l1-ball"] })).toContain("linear");
});

test("named families take the place of the plan", () => {
  expect(round({ families: ["wedge"] }).map(({ instance }) => instance.name)).toEqual(["wedge"]);
});

test.each(["equations", "bounded-equations", "ranges"])("the family equations serves the class %s", (accepts) => {
  const drawn = fc.sample(instances({ accepts, families: ["equations"] }), { seed: 1, numRuns: 20 });
  expect(drawn.filter((instance) => !isAccepted(instance, accepts))).toEqual([]);
});

test("the class ranges has all three kinds of row, with and without a box", () => {
  const drawn = fc.sample(instances({ accepts: "ranges" }), { seed: 1, numRuns: 60 });
  const kinds = drawn.flatMap(({ X, f }) => [X.kind, ...f.map(({ set }) => set.kind)]);
  expect(new Set(kinds)).toEqual(new Set(["space", "box", "halfspace", "slab", "hyperplane"]));
});

test("two classes combine only if one lies within the other", () => {
  expect([narrower("sets", "split"), narrower("inequalities", "linear")]).toEqual(["split", "inequalities"]);
  expect(() => narrower("equations", "linear")).toThrow('"equations" and "linear"');
});
