import { identity } from "../../src/edits/geometry.js";
import { type Instance, type Profile, SIDES } from "../../src/model/instance.js";
import { plus } from "../../src/numeric/algebra.js";
import type { Draw } from "../parts/draw.js";
import { type LinearConstraint, linearInstance } from "../parts/linear.js";
import { drawDimension } from "../parts/matrices.js";
import { drawOrder } from "../parts/profiles.js";
import { type Recipe, type RecipeOptions, rowKind } from "./recipe.js";

/** Cases on which choosing the most violated constraints is delicate. */

/** Rows along the axes, all on one side, that the start misses by the given lengths. */
function missedBy(draw: Draw, options: RecipeOptions, lengths: number[], profile?: Profile): Instance {
  const n = drawDimension(draw, options, Math.min(lengths.length, options.maxDimension));
  const solution = draw.grid(n, 16, 1 / 4);
  const side = draw.pick(SIDES);
  const axes = draw.shuffle(identity(n)).slice(0, Math.min(lengths.length, options.maxConstraints));
  const constraints = axes.map((normal): LinearConstraint => ({ side, normal, kind: rowKind(options), profile }));
  const start = axes.reduce((x, normal, i) => plus(x, lengths[i], normal), solution);
  return linearInstance(draw, solution, start, draw.shuffle(constraints));
}

const hasTwoAxes = ({ accepts, maxDimension, maxConstraints }: RecipeOptions): boolean =>
  accepts !== "split" && Math.min(maxDimension, maxConstraints) >= 2;

const tiedViolations: Recipe = {
  supports: hasTwoAxes,
  control: { kind: "most-violated", alpha: 1 },
  sketch: (draw, options) => missedBy(draw, options, new Array(draw.int(2, 4)).fill(draw.int(1, 8) / 2)),
};

/** Values just above and below α times the largest. With β < 1, a cut made on radii or distances falls elsewhere. */
function nearCut(alpha: number): Recipe {
  return {
    supports: (options) => options.accepts === "any" && hasTwoAxes(options) && options.beta !== 1,
    control: { kind: "most-violated", alpha },
    sketch(draw, options) {
      const exponent = drawOrder(draw, { ...options, gentle: true });
      const shares = [1, ...[1.01, 0.99, 1.04, 0.96].map((factor) => factor * alpha)];
      const lengths = shares.map((share) => 4 * share ** (1 / exponent));
      return missedBy(draw, options, lengths, { kind: "power", exponent });
    },
  };
}

export const MOST_VIOLATED: readonly Recipe[] = [tiedViolations, ...[0.5, 0.25, 0.75].map(nearCut), tiedViolations];
