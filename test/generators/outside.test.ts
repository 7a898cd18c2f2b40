import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { instances } from "../../generators/instances.js";
import { outsideSources } from "../../generators/outside.js";
import { awkwardClasses } from "../../src/certificates/awkward.js";
import { extensionsOf, isAccepted, refusal } from "../../src/geometry/accepted.js";
import { Problem } from "../../src/geometry/problem.js";
import { ACCEPTS, DOMAINS, narrower } from "../../src/model/accepts.js";
import { valueAt } from "../../src/numeric/sampling.js";
import { HALF_LINE } from "../support.js";

function round(options, audience = {}, seed = 1) {
  const sources = outsideSources(options, { promises: "fejer", precision: "double", converges: true, ...audience });
  return sources.map((source, index) => valueAt(source, seed, index));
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
  test("has all that is awkward in its planned cases alone, and nothing that a solver has not declared", () => {
    const cases = round({ accepts });
    expect(cases).toHaveLength(200);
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
    const norms = problems.map(({ normA }) => normA).filter(Boolean);
    expect(Math.min(...norms)).toBeLessThan(2e-8);
    expect(Math.max(...norms)).toBeGreaterThan(9e7);
    expect(planned.map(({ instance }) => instance.X.kind)).toEqual(expect.arrayContaining([...DOMAINS[accepts]]));
  });

  test.each([
    { maxDimension: 1 },
    { maxDimension: 2, maxConstraints: 1 },
    { minDimension: 9, maxDimension: 10, beta: 0.5 },
  ])("keeps to %o", (sizes) => {
    const { minDimension = 1, maxDimension, maxConstraints = 8 } = sizes;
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
  const kinds = round({}, { understands: ["l1-ball"] }).flatMap(({ instance }) => extensionsOf(instance));
  expect(new Set(kinds)).toEqual(new Set(["l1-ball"]));
  const instance = { ...HALF_LINE, f: [{ set: { kind: "l1-ball", center: [0], radius: 1 } }] };
  expect(refusal(instance, { accepts: "sets" })).toContain('"l1-ball"');
  expect(refusal(instance, { accepts: "sets", understands: ["l1-ball"] })).toBeUndefined();
  expect(refusal(instance, { accepts: "linear", understands: ["l1-ball"] })).toContain("linear");
});

test("named families take the place of the plan", () => {
  expect(round({ families: ["wedge"] }).map(({ instance }) => instance.name)).toEqual(["wedge"]);
});

test("two classes combine only if one lies within the other", () => {
  expect([narrower("sets", "split"), narrower("inequalities", "linear")]).toEqual(["split", "inequalities"]);
  expect(() => narrower("equations", "linear")).toThrow('"equations" and "linear"');
});
