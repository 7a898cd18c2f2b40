import { EXTENSION_SETS } from "../../src/geometry/sets.js";
import { CONSTRAINT_SETS, DOMAINS } from "../../src/model/accepts.js";
import type { Instance, SetConstraint } from "../../src/model/instance.js";
import { denseRows, type SparseData, shapeOf } from "../../src/model/matrix-data.js";
import { defineFamily, type Family } from "../family.js";
import { type Draw, drawn } from "../parts/draw.js";
import { drawMatrix } from "../parts/matrices.js";
import { drawQuadratic, drawSet } from "../parts/sets.js";
import { slaterInstance } from "../parts/slater.js";

/** One family for each extension. Each is drawn only for those who understand it, or name it. */

function familyOfSet({ kind, family }: (typeof EXTENSION_SETS)[number]): Family {
  return defineFamily({
    id: kind,
    description: family.description,
    needs: [kind],
    supports: ({ accepts }) => CONSTRAINT_SETS[accepts].includes("ball"),
    instances: (options) =>
      drawn((draw) =>
        slaterInstance(
          draw,
          options,
          (anchor, count) =>
            draw.list(Math.ceil(count / 2), (i): SetConstraint => {
              const own = i === 0 || draw.chance(1 / 4);
              return { set: drawSet(draw, own ? kind : draw.pick(CONSTRAINT_SETS[options.accepts]), anchor) };
            }),
          {
            domain: DOMAINS[options.accepts].includes("ball") && draw.chance(1 / 3) ? kind : undefined,
            nearFirstAxis: family.nearFirstAxis,
          },
        ),
      ),
  });
}

const quadratic = defineFamily({
  id: "quadratic",
  description: "convex quadratic constraints of every rank",
  needs: ["quadratic"],
  instances: (options) =>
    drawn((draw) =>
      slaterInstance(draw, options, (anchor, count) =>
        draw.list(Math.ceil(count / 2), () => drawQuadratic(draw, anchor)),
      ),
    ),
});

/** The entries in any order, with some in two parts and some zeros written out. */
function scattered(draw: Draw, A: Instance["A"]): SparseData {
  const entries = denseRows(A).flatMap((row, i) =>
    row.flatMap((value, j) => {
      const parts = draw.chance(1 / 8) ? [2 * value, 0 - value] : value === 0 ? [] : [value];
      return parts.map((part) => [i, j, part]);
    }),
  );
  const order = draw.shuffle(entries);
  const [rows, columns, values] = [0, 1, 2].map((field) => order.map((entry) => entry[field]));
  return { shape: shapeOf(A), rows, columns, values };
}

const sparse = defineFamily({
  id: "sparse",
  description: "plain sets and a sparse A, with empty rows and columns and repeated entries",
  needs: ["sparse"],
  supports: () => true,
  instances: (options) =>
    drawn((draw) => {
      const instance = slaterInstance(
        draw,
        options,
        (anchor, count) =>
          draw.list(count, () => ({ set: drawSet(draw, draw.pick(CONSTRAINT_SETS[options.accepts]), anchor) })),
        {
          matrix: (n) =>
            drawMatrix(draw, n, options).map((row) => row.map((entry) => (draw.chance(1 / 2) ? entry : 0))),
        },
      );
      return { ...instance, A: scattered(draw, instance.A) };
    }),
});

export default [...EXTENSION_SETS.map(familyOfSet), quadratic, sparse];
