import { readdirSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { instances } from "../../generators/instances.js";
import { drawn } from "../../generators/parts/draw.js";
import { centredAt, withoutCoordinate } from "../../src/edits/geometry.js";
import { instanceSchema } from "../../src/formats/instance-schema.js";
import { extensionsOf, refusal } from "../../src/geometry/accepted.js";
import { Problem } from "../../src/geometry/problem.js";
import { compileSet, EXTENSION_SETS, kindOf, SETS } from "../../src/geometry/sets.js";
import { ROOT, vector } from "../support.js";

test("the list holds every kind that src/geometry/sets/ declares, once", async () => {
  const folder = join(ROOT, "src/geometry/sets");
  const modules = await Promise.all(readdirSync(folder).map((name) => import(join(folder, name))));
  const declared = modules.flatMap(Object.values).filter((value) => value.fields !== undefined);
  expect(new Set(SETS)).toEqual(new Set(declared));
  expect(new Set(SETS.map(({ kind }) => kind)).size).toBe(SETS.length);
});

test("a solver that asks for no extension is sent only the kinds of the first protocol", () => {
  const basic = SETS.filter((kind) => !EXTENSION_SETS.includes(kind)).map(({ kind }) => kind);
  expect(basic).toEqual(["space", "halfspace", "hyperplane", "slab", "ball", "box", "affine", "simplex"]);
});

describe.each(SETS)("the kind $kind", (kind) => {
  const anchor = { point: [2, 1, 0.5], unit: 1, depths: [0.5, 1] };
  const sets = fc.sample(
    drawn((draw) => kind.draw(draw, anchor)),
    { seed: 1, numRuns: 20 },
  );
  const problemOn = (X) => new Problem({ A: [[1, 2, 3]], X, start: [5, -3, 4] });

  test("draws sets that hold the anchor, and that a file can hold", () => {
    for (const X of sets) {
      expect(X.kind).toBe(kind.kind);
      expect(problemOn(X).distanceToX(vector(...anchor.point))).toBeLessThan(1e-12);
      expect(instanceSchema.parse({ A: [[1, 2, 3]], X }).X).toEqual(X);
    }
  });

  test("keeps its distances when the origin moves, unless it cannot be moved", () => {
    for (const problem of sets.map(problemOn)) {
      const moved = centredAt(problem, vector(1, 2, 3));
      expect(moved === undefined).toBe(kind.centredAt === undefined);
      if (moved === undefined) continue;
      expect(new Problem(moved).distanceToX(vector(...moved.start))).toBeCloseTo(
        problem.distanceToX(problem.start),
        10,
      );
    }
  });

  test("loses a coordinate from every field that has one", () => {
    const { X } = withoutCoordinate(problemOn(sets[0]).instance, "f", 2);
    expect(() => compileSet(X, 2, [])).not.toThrow();
  });

  test("offers only valid sets of other kinds as plainer", () => {
    for (const plainer of sets.flatMap((set) => kind.plainer?.(set, 3) ?? [])) {
      expect(kindOf(plainer)).not.toBe(kind);
      expect(() => compileSet(plainer, 3, [])).not.toThrow();
    }
  });
});

test.each(EXTENSION_SETS)("the extension $kind has a family, and goes only to solvers that ask", ({ kind }) => {
  const drawnInstances = fc.sample(instances({ families: [kind] }), { seed: 1, numRuns: 10 });
  const instance = drawnInstances.find((candidate) => extensionsOf(candidate).includes(kind));
  expect(refusal(instance, { accepts: "any" })).toContain(`"${kind}"`);
  expect(refusal(instance, { accepts: "any", understands: [kind] })).toBeUndefined();
});
