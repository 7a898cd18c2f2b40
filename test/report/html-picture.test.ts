import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { EXTENSIONS } from "../../src/geometry/accepted.js";
import { Problem } from "../../src/geometry/problem.js";
import { type Constraint, type ConvexSet, type Counterexample, cases, type Instance } from "../../src/index.js";
import { toVector } from "../../src/numeric/vector.js";
import type { Polygon } from "../../src/report/html/picture/outline.js";
import { pictures } from "../../src/report/html/picture/picture.js";
import { regionsOf } from "../../src/report/html/picture/regions.js";
import { fromView, type Point, span, toView, type View, viewAround } from "../../src/report/html/picture/view.js";
import { all, parse, textOf } from "./dom.js";
import { counterexampleOn } from "./samples.js";

const UNIT_VIEW: View = { center: [0, 0], halfWidth: 1 };
const DISC: ConvexSet = { kind: "ball", center: [0, 0], radius: 0.5 };
const PLANE: Instance = { A: [[1, 0]], f: [{ set: DISC }], solution: [0, 0] };
const LINE: Instance = { A: [[2]], g: [{ set: { kind: "hyperplane", normal: [1], offset: 0 } }], solution: [0] };
const AWAY: number[][] = [
  [1, 0],
  [2, 1],
];

function edgesOf(polygon: Polygon): [Point, Point][] {
  return polygon.map((from, i) => [from, polygon[(i + 1) % polygon.length]]);
}

function contains(polygon: Polygon, [u, v]: Point): boolean {
  return edgesOf(polygon).every(([a, b]) => (b[0] - a[0]) * (v - a[1]) - (b[1] - a[1]) * (u - a[0]) >= -1e-12);
}

function area(polygons: readonly Polygon[]): number {
  return polygons.flatMap(edgesOf).reduce((sum, [a, b]) => sum + (a[0] * b[1] - a[1] * b[0]) / 2, 0);
}

function polygonsOf(instance: Instance): Polygon[] {
  return regionsOf(new Problem({ beta: 1, L: 1, ...instance }), UNIT_VIEW)[0].polygons;
}

function drawn(counterexample: Counterexample): Document {
  const source = pictures(counterexample).join("");
  expect(source).not.toMatch(/NaN|undefined|Infinity/);
  return parse(source);
}

describe("the outline of a set", () => {
  it("agrees with the constraint's own values, and S holds the solution, on generated instances", () => {
    const grid = [-0.93, -0.41, 0.07, 0.59].flatMap((u) => [-0.67, -0.13, 0.53].map((v): Point => [u, v]));
    let [compared, wrong] = [0, 0];
    for (const { instance, start } of fc.sample(cases({ maxDimension: 2, understands: EXTENSIONS }), {
      seed: 1,
      numRuns: 200,
    })) {
      const problem = new Problem(instance, start);
      const [from, z] = [start, instance.solution ?? start].map(([x, y = 0]): Point => [x, y]);
      const view = viewAround([from, z]);
      for (const { role, name, polygons } of regionsOf(problem, view)) {
        expect(polygons.some((polygon) => contains(polygon, toView(view, z)))).toBe(true);
        if (role !== "f" && role !== "g") continue;
        for (const point of grid) {
          const x = toVector(fromView(view, point).slice(0, problem.n));
          const satisfied = problem.values(role, x)[Number(name.slice(2, -1))] <= 0;
          const shaded = polygons.some((polygon) => contains(polygon, point));
          if (satisfied) expect(shaded).toBe(true);
          else if (shaded) wrong++;
          compared++;
        }
      }
    }
    // An outline is a little too large, so it may hold a point just outside its set.
    expect(wrong).toBeLessThan(compared / 500);
  });

  it.each([
    [{ set: { kind: "l1-ball", center: [0, 0], radius: 0.5 } }, 0.5],
    [
      {
        set: {
          kind: "ellipsoid",
          center: [0, 0],
          matrix: [
            [5, 3],
            [3, 9],
          ],
        },
      },
      Math.PI / 6,
    ],
    [{ set: { kind: "cone", slope: 0.5 } }, 0.5 * 1.02 ** 2],
    // Between the parabola v = u² − 1/4 and the axis.
    [
      {
        kind: "max",
        of: [
          {
            kind: "quadratic",
            matrix: [
              [1, 0],
              [0, 0],
            ],
            slope: [0, -1],
            intercept: -0.25,
          },
          { set: { kind: "halfspace", normal: [0, 1], offset: 0 } },
        ],
      },
      1 / 6,
    ],
  ])("has the right area for %j", (constraint, expected) => {
    expect(area(polygonsOf({ A: [[0, 0]], f: [constraint] }))).toBeCloseTo(expected, 2);
  });

  it("is pulled back through A", () => {
    const A = [
      [2, 0],
      [0, 1],
    ];
    expect(area(polygonsOf({ A, g: [{ set: DISC }] }))).toBeCloseTo(Math.PI / 8, 2);
  });

  it("is everything or nothing where A is zero", () => {
    const below = (offset: number): Polygon[] =>
      polygonsOf({ A: [[0, 0]], g: [{ set: { kind: "halfspace", normal: [1], offset } }] });
    expect(area(below(0))).toBeGreaterThan(3);
    expect(below(-1)).toEqual([]);
  });

  it.each<[ConvexSet, number]>([
    [{ kind: "hyperplane", normal: [0, 1], offset: 0.25 }, 2.04],
    [{ kind: "affine", normals: [[0, 3]], offsets: [1] }, 2.04],
    [{ kind: "simplex", total: 0.5 }, 0.5],
    [{ kind: "ball", center: [0.3, 0.1], radius: 0 }, 0],
  ])("keeps the thin set %j", (X, width) => {
    const polygons = polygonsOf({ A: [[1, 0]], X });
    const [left, right] = span(polygons[0], 0);
    expect(right - left).toBeCloseTo(width, 3);
    expect(area(polygons)).toBeCloseTo(0, 3);
  });

  it("is sampled for a constraint given as code", () => {
    const disc: Constraint = { value: (x) => Math.hypot(...x) - 0.5, subgradient: (x) => x };
    expect(area(polygonsOf({ A: [[1, 0]], f: [disc] }))).toBeCloseTo(Math.PI / 4, 1);
    const page = drawn(counterexampleOn({ A: [[1, 0]], f: [disc], beta: 1, L: 1 }, AWAY));
    expect(textOf(page, ".note")).toContain("sampled");
  });
});

describe("the picture of a counterexample", () => {
  it("has one scale for both coordinates", () => {
    const page = drawn(
      counterexampleOn(PLANE, [
        [0, 0],
        [1, 0],
        [1, 1],
        [2, 2],
      ]),
    );
    const [a, b, c] = all(page, ".path circle").map((dot) =>
      ["cx", "cy"].map((name) => Number(dot.getAttribute(name))),
    );
    expect(b[0] - a[0]).toBeCloseTo(b[1] - c[1]);
  });

  it.each([
    [PLANE, AWAY],
    [LINE, [[1], [0.5], [-2]]],
  ])("marks the sets, the bad step and the witness", (instance, path) => {
    const counterexample = counterexampleOn(instance, path);
    counterexample.failure.witness = instance.solution;
    const page = drawn(counterexample);
    for (const mark of [".region *", ".ending path", ".solution path"]) expect(all(page, mark)).not.toEqual([]);
    expect(textOf(page, ".legend")).toMatch(/x\) ≤ 0.*step \d, which fails.*z in the inequality.*as far from z/);
  });

  it("draws a set that is one point as a dot, and tells of sets with no edge in view", () => {
    const f = [0, 100].map((radius): Constraint => ({ set: { kind: "ball", center: [1, 1], radius } }));
    const far: Constraint = { set: { kind: "halfspace", normal: [1], offset: -100 } };
    const page = drawn(counterexampleOn({ A: [[1, 0]], f, g: [far] }, AWAY));
    expect(all(page, ".region circle")).toHaveLength(1);
    expect(textOf(page, ".legend")).toMatch(/f\[1]\(x\) ≤ 0: all of the view.*g\[0]\(Ax\) ≤ 0: not in view/);
  });

  it("adds a close-up of a step too short to see, unless it does not move", () => {
    expect(all(drawn(counterexampleOn(PLANE, [...AWAY, [2, 1.000001]])), "figure")).toHaveLength(2);
    const still = drawn(counterexampleOn(PLANE, [...AWAY, [2, 1]]));
    expect(all(still, "figure")).toHaveLength(1);
    expect(textOf(still, ".note")).toBe("Step 2 does not move.");
  });

  it("does not blame the last step for a crash that came after it", () => {
    const crash = counterexampleOn(PLANE, AWAY);
    crash.failure = { inequality: "it ends in time", tightness: 1e9, step: 2, details: [] };
    expect(textOf(drawn(crash), ".legend")).toContain("last iterate");
    expect(textOf(drawn({ ...crash, path: [] }), ".legend")).not.toContain("fails");
  });

  it("stays small with many constraints", () => {
    const page = drawn(counterexampleOn({ ...PLANE, f: Array(500).fill({ set: DISC }) }, AWAY));
    expect(textOf(page, ".note")).toContain("Only the first 40");
    expect(textOf(page, ".legend")).toMatch(/^each f\(x\) ≤ 0first/);
  });

  it("is left out in three dimensions, and for a path that overflows", () => {
    expect(pictures(counterexampleOn({ A: [[1, 1, 1]] }, [[1, 2, 3]]))).toEqual([]);
    expect(pictures(counterexampleOn(LINE, [[1], [Infinity]]))).toEqual([]);
  });
});
