import { EXTENSION_SETS } from "../../src/geometry/sets.js";
import { CONSTRAINT_SETS, DOMAINS } from "../../src/model/accepts.js";
import type { Instance, SetConstraint } from "../../src/model/instance.js";
import { denseRows, type SparseData, shapeOf } from "../../src/model/matrix-data.js";
import type { Family } from "../family.js";
import { type Draw, drawnFamily } from "../parts/draw.js";
import { drawMatrix } from "../parts/matrices.js";
import { type Anchor, drawQuadratic, drawSet } from "../parts/sets.js";
import { drawSetFor, plainSets, slaterInstance } from "../parts/slater.js";

/** One family for each extension. It is drawn only if the solver understands the extension or the user names it. */

function familyOfSet({ kind, family }: (typeof EXTENSION_SETS)[number]): Family {
  return drawnFamily({
    id: kind,
    description: family.description,
    needs: [kind],
    supports: ({ accepts }) => CONSTRAINT_SETS[accepts].includes("ball"),
    sketch(draw, options) {
      const { accepts } = options;
      const domain = DOMAINS[accepts].includes("ball") && draw.chance(1 / 3) ? kind : undefined;
      const sets = (anchor: Anchor, count: number): SetConstraint[] =>
        draw.list(Math.ceil(count / 2), (i) => ({
          set: i === 0 || draw.chance(1 / 4) ? drawSet(draw, kind, anchor) : drawSetFor(draw, accepts, anchor),
        }));
      return slaterInstance(draw, options, sets, { domain, nearFirstAxis: family.nearFirstAxis });
    },
  });
}

const quadratic = drawnFamily({
  id: "quadratic",
  description: "convex quadratic constraints of every rank",
  needs: ["quadratic"],
  sketch: (draw, options) =>
    slaterInstance(draw, options, (anchor, count) =>
      draw.list(Math.ceil(count / 2), () => drawQuadratic(draw, anchor)),
    ),
});

/** A as a shuffled sparse matrix. Some entries are split into two that add up, and some zeros are stored. */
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

const sparse = drawnFamily({
  id: "sparse",
  description: "plain sets and a sparse A, with empty rows and columns and repeated entries",
  needs: ["sparse"],
  supports: () => true,
  sketch(draw, options) {
    const matrix = (n: number): number[][] =>
      drawMatrix(draw, n, options).map((row) => row.map((entry) => (draw.chance(1 / 2) ? entry : 0)));
    const instance = slaterInstance(draw, options, plainSets(draw, options), { matrix });
    return { ...instance, A: scattered(draw, instance.A) };
  },
});

export default [...EXTENSION_SETS.map(familyOfSet), quadratic, sparse];
