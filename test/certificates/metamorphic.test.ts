/** @module-tag sweep */

import fc from "fast-check";
import { expect, test } from "vitest";
import { Problem } from "../../src/geometry/problem.js";
import { audit, check, InputError } from "../../src/index.js";
import { gaussian, randomItem, seededRandom } from "../../src/numeric/random.js";
import { range } from "../../src/numeric/vector.js";

/** Set FEJER_RUNS to search harder. */
const RUNS = { seed: 9, numRuns: Number(process.env.FEJER_RUNS ?? 20), endOnFailure: true };
const dot = (a, b) => a.reduce((sum, entry, i) => sum + entry * b[i], 0);
const times = (A, x) => A.map((row) => dot(row, x));

/** A consistent problem as rows through or near a solution z, with a ball in the image for some. */
function sketch(random) {
  const count = (most) => 1 + Math.floor(random() * most);
  const numbers = (length) => range(length).map(() => Math.round(gaussian(random) * 1000) / 317 || 1);
  const [n, m] = [1 + count(3), count(3)];
  const rows = range(count(5)).map(() => {
    const side = randomItem(random, ["f", "f", "g"]);
    const kind = randomItem(random, ["halfspace", "halfspace", "hyperplane", "affine"]);
    const room = kind === "halfspace" ? randomItem(random, [0, random()]) : 0;
    return { side, kind, normal: numbers(side === "f" ? n : m), room };
  });
  const ball = random() < 0.3 ? { aside: numbers(m), room: 0.1 + random() } : undefined;
  return { A: range(m).map(() => numbers(n)), z: numbers(n), way: numbers(n), rows, ball };
}

const scaled = (vector, factor, only = undefined) =>
  vector.map((entry, i) => (only === undefined || i === only ? entry * factor : entry));

const CHANGES = {
  "moved far from the origin": (s, random) => ({ ...s, z: s.z.map((entry) => entry * 10 ** (3 + 7 * random())) }),
  "with a row rescaled": (s, random) => {
    const factor = 10 ** (20 * random() - 10);
    const [{ normal, room, ...first }, ...rest] = s.rows;
    return { ...s, rows: [{ ...first, normal: scaled(normal, factor), room: room * factor }, ...rest] };
  },
  "with a row of A rescaled": (s, random) => {
    const factor = 10 ** (20 * random() - 10);
    const rows = s.rows.map((row) => (row.side === "g" ? { ...row, normal: scaled(row.normal, 1 / factor, 0) } : row));
    return { ...s, A: s.A.with(0, scaled(s.A[0], factor)), rows, ball: undefined };
  },
  "with a coordinate rescaled": (s, random) => {
    const factor = 10 ** (20 * random() - 10);
    return {
      ...s,
      A: s.A.map((row) => scaled(row, 1 / factor, 0)),
      rows: s.rows.map((row) => (row.side === "f" ? { ...row, normal: scaled(row.normal, 1 / factor, 0) } : row)),
      z: scaled(s.z, factor, 0),
      way: scaled(s.way, factor, 0),
    };
  },
  "with rows repeated and reordered": (s, random) => ({
    ...s,
    rows: [...s.rows, randomItem(random, s.rows), randomItem(random, s.rows)].reverse(),
  }),
  "with a tilted copy of a row": (s, random) => {
    const tilt = 10 ** -(3 + 6 * random());
    const sign = randomItem(random, [1, -1]);
    const normal = s.rows[0].normal.map((entry) => sign * entry * (1 + tilt * gaussian(random)));
    return { ...s, rows: [{ ...s.rows[0], normal }, ...s.rows] };
  },
};

/** Offsets are computed in doubles, as a user's would be. */
function instanceOf({ A, z, way, rows, ball }, solution) {
  const at = { f: z, g: times(A, z) };
  const constraints = (side) => {
    const own = rows
      .filter((row) => row.side === side)
      .map((row) => ({ ...row, offset: dot(row.normal, at[side]) + row.room }));
    const flat = own.filter(({ kind }) => kind === "affine");
    const affine = {
      kind: "affine",
      normals: flat.map(({ normal }) => normal),
      offsets: flat.map(({ offset }) => offset),
    };
    const sets = own
      .filter(({ kind }) => kind !== "affine")
      .map(({ kind, normal, offset }) => ({ kind, normal, offset }));
    return [...sets, ...(flat.length > 0 ? [affine] : [])].map((set) => ({ set }));
  };
  const round = ball && {
    set: {
      kind: "ball",
      center: at.g.map((entry, j) => entry + ball.aside[j]),
      radius: Math.hypot(...ball.aside) + ball.room,
    },
  };
  return {
    A,
    f: constraints("f"),
    g: [...constraints("g"), ...(round ? [round] : [])],
    start: z.map((entry, i) => entry + way[i]),
    solution: { exact: z, rough: z.map((entry) => Number(entry.toPrecision(7))), none: undefined }[solution],
  };
}

function forChanged(name, use) {
  return fc.assert(
    fc.asyncProperty(fc.nat(), fc.constantFrom("exact", "rough", "none"), (seed, solution) => {
      const random = seededRandom(name, seed);
      return use(CHANGES[name](sketch(random), random), solution, seed);
    }),
    RUNS,
  );
}

/** Projects onto each f in turn, which is Fejér monotone whatever the g are. */
function projections(instance) {
  const { f, start } = new Problem(instance);
  const x = start.slice();
  const steps = range(f.count > 0 ? 24 : 0).map((k) => {
    f.functions[k % f.count].shape.project(x);
    return x.slice();
  });
  return [start, ...steps];
}

const names = Object.keys(CHANGES);

test.each(names)("a sound run is never accused, and is mostly passed, %s", async (name) => {
  let held = 0;
  await forChanged(name, async (changed, solution, seed) => {
    const instance = instanceOf(changed, solution);
    const checked = await check({ instances: [instance], seed, cases: 2, iterations: 24, shrink: false });
    const audited = await audit(instance, projections(instance), { promises: "fejer" });
    const violated = [...checked.claims, ...audited.claims].filter(({ verdict }) => verdict === "violated");
    expect(
      violated.map(({ id }) => id),
      JSON.stringify(instance),
    ).toEqual([]);
    if (checked.verdict === "holds") held++;
  });
  expect(held).toBeGreaterThan(0.8 * RUNS.numRuns);
});

test.each(names)("a step away from the solution is never passed, and is mostly caught, %s", async (name) => {
  let caught = 0;
  await forChanged(name, async (changed, solution) => {
    const instance = instanceOf(changed, solution);
    const away = instance.start.map((entry, i) => entry + changed.way[i]);
    const { verdict } = await audit(instance, [instance.start, away], { promises: "fejer" });
    expect(verdict, JSON.stringify(instance)).not.toBe("holds");
    if (verdict === "violated") caught++;
  });
  expect(caught).toBeGreaterThan(0.5 * RUNS.numRuns);
});

test.each(names)("a problem that a gap of 1e-12 of one row's terms makes empty never holds, %s", (name) =>
  forChanged(name, async (changed, solution, seed) => {
    const [row] = changed.rows;
    const magnitudes = changed.z.map((entry, i) => Math.abs(entry) + Math.abs(changed.way[i]));
    const absolute = changed.A.map((entries) => entries.map(Math.abs));
    const gap = 1e-12 * dot(row.normal.map(Math.abs), row.side === "f" ? magnitudes : times(absolute, magnitudes));
    const against = { ...row, kind: "halfspace", normal: scaled(row.normal, -1), room: -row.room - gap };
    const instance = instanceOf({ ...changed, rows: [...changed.rows, against] }, solution);
    const verdict = await check({ instances: [instance], seed, cases: 1, iterations: 8 }).then(
      (report) => report.verdict,
      (error) => (error instanceof InputError ? "refused" : Promise.reject(error)),
    );
    expect(["inconclusive", "refused"], JSON.stringify(instance)).toContain(verdict);
  }),
);
