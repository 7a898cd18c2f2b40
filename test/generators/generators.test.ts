import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { FAMILIES } from "../../generators/families/index.js";
import { worstGap } from "../../src/certificates/membership.js";
import { instanceSchema } from "../../src/formats/instance-schema.js";
import { extensionsOf, isAccepted } from "../../src/geometry/accepted.js";
import { Problem } from "../../src/geometry/problem.js";
import { cases, check, defineFamily, instances } from "../../src/index.js";
import { HALF_LINE, vector } from "../support.js";

const CLASSES = {
  set: "halfspace slab hyperplane ball box l1-ball ellipsoid cone",
  X: "space box ball halfspace affine simplex l1-ball ellipsoid cone",
  function: "power saturating plateau flat max ratio sharpe cobb-douglas quadratic",
  beta: "1 between up-to-0.2",
  order: "q-equals-beta q-above-beta",
  A: "asymmetric wide tall rank-deficient zero-row ill-conditioned close-singular-values large-norm small-norm",
  geometry: "slater-point duplicate redundant",
  start: "far near feasible boundary ball-centre outside-X",
  control: "most-violated cyclic parallel intermittent blocks shuffled alternating stochastic",
  family:
    "polyhedral sets holder profiles maxima ratio sharpe cobb-douglas zeros equations wedge single-point tangent twin lone orthogonal flat fan zigzag l1-ball ellipsoid cone quadratic sparse",
};

test("every class keeps appearing", async () => {
  const { classes } = await check({ seed: 1, cases: 1500, claims: ["remark-4.2"], iterations: 0 });
  const wanted = Object.entries(CLASSES).flatMap(([group, names]) =>
    names.split(" ").map((name) => `${group}/${name}`),
  );
  expect(Object.keys(classes).sort()).toEqual(wanted.sort());
  expect(wanted.filter((name) => classes[name] < 10)).toEqual([]);
});

describe.each(FAMILIES.map(({ id }) => id))("%s", (id) => {
  test("makes plain, valid, consistent data with its truth", () => {
    fc.assert(
      fc.property(instances({ families: [id] }), (instance) => {
        expect(instanceSchema.parse(JSON.parse(JSON.stringify(instance)))).toEqual(instance);
        const problem = new Problem(instance);
        expect(worstGap(problem, problem.solution).gap).toBeLessThanOrEqual(1e-14 * problem.size);
        expect(Math.max(problem.n, problem.m, problem.W)).toBeLessThanOrEqual(8);
        const { q, kappa, distance } = instance.truth;
        expect(q >= instance.beta && kappa > 0 && kappa < Infinity && distance[0] <= distance[1]).toBe(true);
      }),
      { seed: 1, numRuns: 60, endOnFailure: true },
    );
  });
});

test.each(["holder", "profiles", "maxima", "ratio", "sharpe", "cobb-douglas"])(
  "the functions of %s are really not convex",
  (id) => {
    const bent = fc
      .sample(instances({ families: [id], maxDimension: 3 }), { seed: 1, numRuns: 40 })
      .filter((instance) => {
        const problem = new Problem(instance);
        const at = (t) => problem.solution.map((z, i) => z + t * (problem.start[i] - z || 1));
        const values = (t) => [...problem.values("f", at(t)), ...problem.values("g", at(t))];
        return [1, 4, 64].some((t) =>
          values(t).some((middle, i) => middle > (values(0)[i] + values(2 * t)[i]) / 2 + 1e-6),
        );
      });
    expect(bent.length).toBeGreaterThan(15);
  },
);

test("extensions go only to those who ask for them", () => {
  const used = (options) => new Set(fc.sample(instances(options), { seed: 1, numRuns: 200 }).flatMap(extensionsOf));
  expect(used({})).toEqual(new Set());
  expect(used({ understands: ["cone", "sparse"] })).toEqual(new Set(["cone", "sparse"]));
  expect(used({ families: ["quadratic"] })).toEqual(new Set(["quadratic"]));
});

test("the options are kept", () => {
  const sample = (arbitrary) => fc.sample(arbitrary, { seed: 2, numRuns: 300 });
  for (const accepts of ["linear", "sets"])
    expect(sample(instances({ accepts })).every((instance) => isAccepted(instance, accepts))).toBe(true);
  for (const beta of [0.1, 0.4, 1])
    expect(new Set(sample(instances({ beta })).map((instance) => instance.beta))).toEqual(new Set([beta]));
  const sizes = sample(instances({ minDimension: 3, maxDimension: 4, maxConstraints: 1 }));
  expect(new Set(sizes.flatMap(({ A }) => [A.length, A[0].length]))).toEqual(new Set([3, 4]));
  expect(Math.max(...sizes.flatMap(({ f, g }) => [f.length, g.length]))).toBe(1);
  expect(new Set(sample(instances({ maxDimension: 1 })).map(({ A }) => A.length * A[0].length))).toEqual(new Set([1]));
  expect(
    sample(cases({ controls: ["cyclic"], iterations: 7 })).every(
      ({ control, iterations }) => control.kind === "cyclic" && iterations === 7,
    ),
  ).toBe(true);
  expect(
    sample(instances({ extremal: false })).some(({ name }) =>
      ["twin", "lone", "orthogonal", "flat", "tangent"].includes(name),
    ),
  ).toBe(false);
});

test.each([
  [{ beta: 2 }, "beta: must be in (0, 1], got 2"],
  [{ families: ["wegde"] }, 'did you mean "wedge"?'],
  [{ families: ["holder"], accepts: "linear" }, "none of the chosen families"],
  [{ minDimension: 5, maxDimension: 4 }, "maxDimension: must be a whole number from 5 to 512, got 4"],
])("refuses %j", (options, message) => {
  expect(() => instances(options)).toThrow(message);
});

test("a family of the user's own is held to consistency", async () => {
  const family = defineFamily({
    id: "wrong",
    description: "",
    instances: () => fc.constant({ ...HALF_LINE, solution: [2] }),
  });
  await expect(check({ families: [family], cases: 1 })).rejects.toThrow(
    "the family wrong made a bad instance: solution: is not feasible: f[0] is 2 there",
  );
});

test("fast-check shrinks instances and cases to small ones that are still consistent", () => {
  const infeasibleStart = (instance) => new Problem(instance).violation(vector(...instance.start)) > 0;
  const options = { families: ["sets"], minDimension: 4 };
  const [instance] = fc.check(
    fc.property(instances(options), (drawn) => !infeasibleStart(drawn)),
    { seed: 3 },
  ).counterexample;
  expect([instance.A.length, instance.A[0].length, instance.f.length + instance.g.length]).toEqual([1, 1, 1]);
  expect(new Problem(instance).violation(vector(...instance.solution))).toBe(0);
  expect(instance.truth.kappa).toBeGreaterThan(0);
  const [small] = fc.check(
    fc.property(cases(options), (drawn) => !infeasibleStart(drawn.instance) || drawn.iterations < 3),
    { seed: 3 },
  ).counterexample;
  expect([small.start.length, small.iterations]).toEqual([1, 3]);
  expect(small.stepsize * new Problem(small.instance).theta).toBeLessThan(1);
});
