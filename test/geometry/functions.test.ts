import fc from "fast-check";
import { expect, test } from "vitest";
import { instances } from "../../generators/instances.js";
import { modulusOnX, refuteModulus } from "../../src/certificates/holder.js";
import { preciseValues } from "../../src/claim/precise-run.js";
import { compileConstraint } from "../../src/geometry/functions/compile.js";
import { Problem } from "../../src/geometry/problem.js";
import { compileSet } from "../../src/geometry/sets.js";
import { preciseVector } from "../../src/numeric/precise.js";
import { ball, halfspace, vector } from "../support.js";

const close = (values) => values.map((value) => expect.closeTo(value, 12));

test.each([
  [{ kind: "space" }, [1, 2], 0, [1, 2]],
  [{ kind: "halfspace", normal: [3, 4], offset: 5 }, [6, 8], 9, [0.6, 0.8]],
  [{ kind: "halfspace", normal: [3, 4], offset: 5 }, [0, 0], -1, [0, 0]],
  [{ kind: "hyperplane", normal: [0, 2], offset: 2 }, [5, -1], 2, [5, 1]],
  [{ kind: "slab", normal: [2, 0], lower: 2, upper: 8 }, [-1, 7], 2, [1, 7]],
  [{ kind: "ball", center: [1, 1], radius: 5 }, [7, 9], 5, [4, 5]],
  [{ kind: "box", lower: [0, null], upper: [1, 2] }, [-3, 6], 5, [0, 2]],
  [{ kind: "box", lower: [0, null], upper: [1, 2] }, [0.25, -9], -0.25, [0.25, -9]],
  [{ kind: "box", lower: [null], upper: [null] }, [3], 0, [3]],
  [
    {
      kind: "affine",
      normals: [
        [1, 0, 0],
        [1, 1, 0],
        [2, 1, 0],
      ],
      offsets: [1, 3, 4],
    },
    [4, 6, 9],
    5,
    [1, 2, 9],
  ],
  [{ kind: "simplex" }, [1, 1, -2], Math.sqrt(4.5), [0.5, 0.5, 0]],
])("%j at %j", (set, y, signedDistance, nearest) => {
  const constraint = compileConstraint({ set }, y.length);
  expect(constraint.value(vector(...y))).toBeCloseTo(signedDistance, 12);
  expect(constraint.preciseValue(preciseVector(y)).toNumber()).toBeCloseTo(signedDistance, 12);
  const [point, normal] = [vector(...y), vector(...y)];
  compileSet(set, y.length, []).project(point);
  expect([...point]).toEqual(close(nearest));
  constraint.normal(vector(...y), normal);
  expect(Math.hypot(...normal)).toBeCloseTo(1, 12);
  if (signedDistance > 0)
    expect([...normal]).toEqual(close(y.map((entry, i) => (entry - nearest[i]) / signedDistance)));
});

test.each([
  [{ kind: "power", exponent: 0.5, scale: 3 }, [-4, 0, 9], [-6, 0, 9], 0.5, 3 * Math.SQRT2],
  [{ kind: "saturating", width: 2 }, [-2, 6], [-0.5, 0.75], 1, 0.5],
  [{ kind: "plateau", from: 1, to: 3 }, [0.5, 2, 5], [0.5, 1, 3], 1, 1],
  [{ kind: "flat", exponent: 2, knee: 2 }, [-1, 2, 5], [-0.25, 1, 4], 1, 1],
  // On the ball of radius 3 around the solution.
  [{ kind: "power", exponent: 2 }, [-2, 3], [-4, 9], 1, 6],
])("the profile %j, and the β and L derived for it", (profile, points, values, beta, L) => {
  const problem = new Problem({ A: [[1]], f: [halfspace([1], 0, profile)], start: [1], solution: [0] });
  expect(points.map((t) => problem.values("f", vector(t))[0])).toEqual(close(values));
  expect([problem.beta, problem.L]).toEqual(close([beta, L]));
});

test("a Sharpe floor is the plain ratio on fully invested portfolios, and level where the return is negative", () => {
  const sharpe = compileConstraint(
    {
      kind: "sharpe",
      mean: [0.1, -0.2],
      covariance: [
        [0.04, 0],
        [0, 0.09],
      ],
      floor: 0.4,
    },
    2,
  );
  expect(sharpe.value(vector(0.8, 0.2))).toBeCloseTo(0.4 - 0.04 / Math.sqrt(0.0292), 12);
  expect(sharpe.value(vector(0, 1))).toBe(0.4);
  // It has no jump at the origin, where the bare ratio does.
  expect(sharpe.value(vector(1e-9, 0))).toBeCloseTo(0.4, 8);
});

test("a Cobb–Douglas floor is Hölder of order 1/4 at the axes, and Lipschitz away from them", () => {
  const f = [{ kind: "cobb-douglas", exponents: [0.75, 0.25], floor: 10 }];
  const near = new Problem({ A: [[0, 0]], f, start: [15, 15], solution: [16, 16] });
  expect(near.values("f", vector(16, 81))[0]).toBeCloseTo(10 - 24, 12);
  expect(near.values("f", vector(16, -1))[0]).toBe(10);
  expect(near.beta).toBe(1);
  expect(new Problem({ ...near.instance, start: [1, 1] }).beta).toBe(0.25);
  expect(refuteModulus(new Problem({ ...near.instance, start: [1, 1], beta: 1, L: 2 }))).toMatch(
    /refuted by a = .*, and b = /,
  );
});

test("the sublevel sets of a ratio turn", () => {
  const ratio = compileConstraint(
    {
      kind: "ratio",
      numerator: { slope: [0, 1], intercept: 0 },
      denominator: { slope: [1, 0], intercept: 0 },
      minDenominator: 1,
      floor: 2,
    },
    2,
  );
  const normal = vector(0, 0);
  ratio.normal(vector(4, 3), normal);
  expect([ratio.value(vector(4, 3)), ...normal]).toEqual(close([1.25, 0.6, -0.8]));
  ratio.normal(vector(3, 4), normal);
  expect([...normal]).toEqual(close([0.8, -0.6]));
});

test("mixed orders are unified on the region, as in Remark 3.2", () => {
  const f = [
    { set: { kind: "hyperplane", normal: [1], offset: 0 }, profile: { kind: "power", exponent: 0.5 } },
    ball([0], 1),
  ];
  const problem = new Problem({ A: [[1]], f, start: [6], solution: [0] });
  expect([problem.beta, problem.L, problem.hasGlobalModulus]).toEqual([0.5, 6, false]);
});

test("the modulus on a flat X or AX is smaller than around it", () => {
  const onAxis = { A: [[0, 0]], X: { kind: "hyperplane", normal: [0, 1], offset: 0 }, f: [halfspace([5, 12])] };
  expect(modulusOnX(new Problem(onAxis))).toBeCloseTo(5 / 13, 14);
  expect(modulusOnX(new Problem({ A: [[1], [0]], g: [halfspace([5, 12])] }))).toBeCloseTo(5 / 13, 14);
});

test("values in doubles agree with those at 50 digits, on every family", () => {
  fc.assert(
    fc.property(instances({ maxDimension: 4, maxConstraints: 3 }), (instance) => {
      const problem = new Problem(instance);
      const x = problem.start.map((entry, i) => entry + (problem.reach * Math.sin(i + 1)) / 7);
      for (const side of ["f", "g"]) {
        const exact = preciseValues(problem, side, x).map((value) => value.toNumber());
        problem.values(side, x).forEach((value, i) => {
          expect(Math.abs(value - exact[i])).toBeLessThan(1e-9 * (1 + Math.abs(value)));
        });
      }
    }),
    { seed: 1, numRuns: 200 },
  );
});
