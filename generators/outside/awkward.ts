import { identity } from "../../src/edits/geometry.js";
import type { Problem } from "../../src/geometry/problem.js";
import { CONSTRAINT_SETS, DOMAINS } from "../../src/model/accepts.js";
import type { ConvexSet, SetConstraint, Side } from "../../src/model/instance.js";
import { image, inner, plus, times } from "../../src/numeric/algebra.js";
import { argmax } from "../../src/numeric/vector.js";
import { scaleOf, unitVector } from "../parts/algebra.js";
import type { Draw } from "../parts/draw.js";
import { type LinearConstraint, linearInstance } from "../parts/linear.js";
import { drawDimension, drawMatrix } from "../parts/matrices.js";
import { drawOrder } from "../parts/profiles.js";
import { type Anchor, drawSet } from "../parts/sets.js";
import { plainSets, projected } from "../parts/slater.js";
import { allowsTwoDimensions, inTurn, type Recipe, type RecipeOptions, rowKind } from "./recipe.js";

/** The inputs on which real solvers break, and which random data almost never contain. */

interface PlainInstance {
  A: number[][];
  X?: ConvexSet;
  f: SetConstraint[];
  g: SetConstraint[];
  start: number[];
  solution: number[];
}

const anchorAt = (point: number[], unit = 1): Anchor => ({ point, unit, depths: [0.5, 1, 2] });

function row(options: RecipeOptions, normal: number[], point: number[], room: number): SetConstraint {
  const kind = rowKind(options);
  return { set: { kind, normal, offset: inner(normal, point) + (kind === "halfspace" ? room : 0) } };
}

/** A matrix with no zero entry on its diagonal, and a norm near 1. */
function fullMatrix(draw: Draw, options: RecipeOptions, least = 1): number[][] {
  const n = drawDimension(draw, options, Math.min(least, options.maxDimension));
  const minDimension = Math.max(options.minDimension, Math.min(least, n));
  const drawnRows = drawMatrix(draw, n, { ...options, minDimension, gentle: true });
  const A = drawnRows.map((entries, i) => (entries[i % n] === 0 ? entries.with(i % n, 0.5) : entries));
  const scale = scaleOf(A);
  return A.map((entries) => times(1 / scale, entries));
}

/** Sets of the class around a solution, at the scale of A, and a start that most of them miss. */
function around(
  draw: Draw,
  options: RecipeOptions,
  A: number[][],
  solution = draw.grid(A[0].length, 16, 1 / 4),
): PlainInstance {
  const count = (): number => (options.accepts === "split" ? 1 : draw.int(1, Math.min(3, options.maxConstraints)));
  const sets = (anchor: Anchor): SetConstraint[] => plainSets(draw, options)(anchor, count());
  const start = plus(solution, 1, draw.direction(solution.length, 8));
  return { A, f: sets(anchorAt(solution)), g: sets(anchorAt(image(A, solution), scaleOf(A))), start, solution };
}

/** Replaces the first constraint of a side by a linear one whose boundary lies between the start and the solution. */
function violatingFirst(options: RecipeOptions, plain: PlainInstance, side: Side): PlainInstance {
  const { A, start, solution } = plain;
  const [from, to] = [start, solution].map((x) => (side === "g" ? image(A, x) : x));
  const way = plus(from, -1, to);
  const index = argmax(way.map(Math.abs));
  const normal = unitVector(way.length, index, Math.sign(way[index]) || 1);
  return { ...plain, [side]: plain[side].with(0, row(options, normal, to, Math.abs(way[index]) / 2)) };
}

/** A tolerance that shrinks with ‖A‖, so that the g side is not met merely because Ax is small. */
const belowNormA = (problem: Problem): number => 1e-3 * Math.min(1, problem.normA);

/** ‖A‖ is near the largest scale, 2^extreme, raised to `power`, which lies between −1 and 1. */
function scaledNorm(power: number): Recipe {
  return {
    epsilon: belowNormA,
    sketch(draw, options) {
      const scale = 2 ** Math.round(power * options.extreme);
      const A = fullMatrix(draw, options).map((entries) => times(scale, entries));
      const plain = violatingFirst(options, around(draw, options, A), "g");
      // If the start meets every f, a solver that takes A for zero has nothing else to do.
      const away = plus(plain.solution, -1, plain.start);
      const met = options.accepts === "split" ? [row(options, away, plain.solution, 1)] : [];
      return draw.chance(1 / 2) ? { ...plain, f: met } : plain;
    },
  };
}

/** `count` powers of two in a random order, among them 2^least and 2^most. */
function drawScales(draw: Draw, count: number, least: number, most: number): number[] {
  return draw.shuffle(draw.list(count, (i) => 2 ** ([least, most][i] ?? draw.int(least, most))));
}

/** Rows of A that differ by the extreme scale, each with a bound of its own. */
function scaledRows(from: number, to: number): Recipe {
  return {
    supports: allowsTwoDimensions,
    epsilon: (problem) => 1e-3 * problem.normA * 2 ** -(27 * (to - from)),
    sketch(draw, options) {
      const full = fullMatrix(draw, options, 2);
      const scales = drawScales(draw, full.length, from * options.extreme, to * options.extreme);
      const A = full.map((entries, i) => times(scales[i], entries));
      const plain = around(draw, options, A);
      const y = image(A, plain.solution);
      if (options.accepts === "split")
        return { ...plain, g: [{ set: { kind: "box", lower: plus(y, -1, scales), upper: plus(y, 1, scales) } }] };
      const missed = plus(image(A, plain.start), -1, y);
      const g = identity(A.length).map((normal, i) =>
        row(options, times(Math.sign(missed[i]) || 1, normal), y, scales[i] / 2),
      );
      return { ...plain, g: g.slice(0, options.maxConstraints) };
    },
  };
}

/** Ordinary sets, written with very long and very short normals. */
const scaledNormals: Recipe = {
  sketch(draw, options) {
    const plain = around(draw, options, fullMatrix(draw, options));
    const { f, g } = violatingFirst(options, violatingFirst(options, plain, "f"), "g");
    const [first, second] = drawScales(draw, 2, -options.extreme, options.extreme);
    const rescaled = (constraints: SetConstraint[], leading: number): SetConstraint[] =>
      constraints.map(({ set }, i) => {
        const scale = i === 0 ? leading : 2 ** draw.int(-options.extreme, options.extreme);
        if (!("offset" in set)) return { set };
        return { set: { ...set, normal: times(scale, set.normal), offset: scale * set.offset } };
      });
    return { ...plain, f: rescaled(f, first), g: rescaled(g, second) };
  },
};

/**
 * The first few coordinates play the same part everywhere, so they are tied in every point that a solver projects. Of
 * the entries that a sorting projection keeps, they are the largest, the least, or the only ones.
 */
function tied(kind?: "simplex" | "l1-ball", place: "largest" | "least" | "alone" = "largest"): Recipe {
  return {
    needs: kind === "l1-ball" ? [kind] : undefined,
    supports: ({ accepts, maxDimension }) =>
      maxDimension >= 2 &&
      (kind === undefined || (kind === "simplex" ? accepts === "any" : CONSTRAINT_SETS[accepts].includes("ball"))),
    sketch(draw, options) {
      const full = fullMatrix(draw, options, 3);
      const n = full[0].length;
      const alike = draw.int(2, Math.max(2, n - 1));
      const tie = (entries: number[]): number[] => entries.map((entry, i) => (i < alike ? entries[0] : entry));
      const least = place === "least";
      const solution = draw.list(n, (i) => (i < alike ? 1 / 2 : draw.int(4, 8) / 4));
      const way = draw.list(n, (i) => (i < alike ? (least ? -1 / 4 : 2) : draw.int(1, 4) / (least ? 16 : -2)));
      const start = plus(solution, place === "alone" ? 4 * n : 1, way);
      const plain = { ...around(draw, options, full.map(tie), solution), start };
      const f = [row(options, times(16, way), solution, 1 / 4)];
      if (kind === "l1-ball") return { ...plain, f: [{ set: { kind, center: solution, radius: 1 } }] };
      if (kind === undefined) return { ...plain, f };
      const X = drawSet(draw, kind, anchorAt(solution));
      return { ...plain, X, f, start: place === "alone" ? start : projected(X, start) };
    },
  };
}

/** Rows along the axes that the start misses by the given lengths. */
function missedBy(
  draw: Draw,
  options: RecipeOptions,
  n: number,
  lengths: number[],
  profile?: LinearConstraint["profile"],
): PlainInstance {
  const solution = draw.grid(n, 16, 1 / 4);
  const side = draw.pick<Side>(["f", "g"]);
  const sides: Side[] = options.accepts === "split" ? ["f", "g"] : lengths.map(() => side);
  const axes = draw.shuffle(identity(n));
  const constraints = sides.map(
    (on, i): LinearConstraint => ({ side: on, normal: axes[i], kind: rowKind(options), profile }),
  );
  const start = constraints.reduce((x, { normal }, i) => plus(x, lengths[i], normal), solution);
  return linearInstance(draw, solution, start, draw.shuffle(constraints)) as PlainInstance;
}

const hasTwoAxes = ({ maxDimension, maxConstraints }: RecipeOptions): boolean =>
  Math.min(maxDimension, maxConstraints) >= 2;

const tiedViolations: Recipe = {
  supports: hasTwoAxes,
  control: { kind: "most-violated", alpha: 1 },
  sketch(draw, options) {
    const n = drawDimension(draw, options, 2);
    return missedBy(draw, options, n, new Array(Math.min(n, options.maxConstraints, 4)).fill(draw.int(1, 8) / 2));
  },
};

/** Values just above and below α times the largest. With β < 1, a cut made on radii or distances falls elsewhere. */
function nearCut(alpha: number): Recipe {
  return {
    supports: (options) => options.accepts === "any" && hasTwoAxes(options) && options.beta !== 1,
    control: { kind: "most-violated", alpha },
    sketch(draw, options) {
      const n = drawDimension(draw, options, Math.min(5, options.maxDimension));
      const exponent = drawOrder(draw, { ...options, gentle: true });
      const shares = [1, ...[1.01, 0.99, 1.04, 0.96].map((factor) => factor * alpha)];
      const lengths = shares.slice(0, Math.min(n, options.maxConstraints)).map((share) => 4 * share ** (1 / exponent));
      return missedBy(draw, options, n, lengths, { kind: "power", exponent });
    },
  };
}

/** Applies `change` to the matrix, and then draws sets to suit the result. */
function withMatrix(change: (A: number[][], draw: Draw) => number[][]): Recipe {
  return {
    supports: allowsTwoDimensions,
    sketch(draw, options) {
      const plain = around(draw, options, change(fullMatrix(draw, options, 2), draw));
      if (options.accepts === "split") return violatingFirst(options, plain, "g");
      // Each of the first two rows of A gets a bound of its own, so that a row-action method meets that row unmixed.
      const y = image(plain.A, plain.solution);
      const bounds = identity(y.length)
        .slice(0, 2)
        .map((normal) => row(options, normal, y, 1));
      return { ...plain, g: [...bounds, ...plain.g].slice(0, options.maxConstraints) };
    },
  };
}

/** A row that the start misses, and the same again times `sign`. Opposite rows leave S no width. */
function repeatedRow(side: Side, sign: number): Recipe {
  return {
    supports: ({ accepts, maxConstraints }) => accepts !== "split" && maxConstraints >= 2,
    sketch(draw, options) {
      const plain = around(draw, options, fullMatrix(draw, options));
      const [from, to] = [plain.start, plain.solution].map((x) => (side === "g" ? image(plain.A, x) : x));
      const drawn = draw.direction(to.length);
      const normal = times(Math.sign(inner(drawn, plus(from, -1, to))) || 1, drawn);
      const pair = [normal, times(sign, normal)].map((entries) => row(options, entries, to, sign > 0 ? 0.5 : 0));
      return { ...plain, [side]: [...pair, ...plain[side]].slice(0, options.maxConstraints) };
    },
  };
}

/** The first f is replaced by a set that has the start on its boundary or at its centre. */
function startAt(place: "boundary" | "centre"): Recipe {
  return {
    supports: ({ accepts }) => place === "boundary" || CONSTRAINT_SETS[accepts].includes("ball"),
    sketch(draw, options) {
      const plain = around(draw, options, fullMatrix(draw, options, 2));
      const { solution } = plain;
      const [along, across = along] = draw.shuffle(identity(solution.length));
      const start = plus(solution, draw.int(2, 8), across);
      const set: ConvexSet =
        place === "centre"
          ? { kind: "ball", center: [...start], radius: 9 }
          : row(options, along, options.accepts === "equations" ? solution : start, 0).set;
      return violatingFirst(options, { ...plain, f: plain.f.with(0, { set }), start }, "g");
    },
  };
}

/** One projection lands exactly in S, where every residual and gradient is exactly zero. */
const oneStepAway: Recipe = {
  supports: (options) => options.accepts !== "split" || hasTwoAxes(options),
  sketch(draw, options) {
    const n = drawDimension(draw, options, Math.min(2, options.maxDimension));
    const lengths = draw.list(Math.min(n, options.maxConstraints, 3), (i) => (i === 0 ? 2 ** draw.int(0, 3) : 0));
    return missedBy(draw, options, n, lengths);
  },
};

function within(kind: ConvexSet["kind"]): Recipe {
  const extension = kind === "l1-ball" ? [kind] : undefined;
  return {
    needs: extension,
    supports: ({ accepts }) => accepts === "any" || DOMAINS[accepts].includes(extension ? "ball" : kind),
    sketch(draw, options) {
      const A = fullMatrix(draw, options, 2);
      const solution = A[0].map(() => draw.int(1, 16) / 4);
      const plain = around(draw, options, A, solution);
      const X: ConvexSet =
        kind === "l1-ball"
          ? { kind, center: solution, radius: 8 }
          : drawSet(draw, kind, { ...anchorAt(solution), depths: [0, 4, 4] });
      return { ...plain, X, start: projected(X, plain.start) };
    },
  };
}

const zeroRow = withMatrix((A) => A.with(0, times(0, A[0])));
const zeroColumn = withMatrix((A, draw) => {
  const column = draw.int(0, A[0].length - 1);
  return A.map((entries) => entries.with(column, 0));
});

export const AWKWARD: readonly Recipe[] = inTurn([
  [startAt("centre"), oneStepAway, startAt("boundary"), oneStepAway, zeroRow, zeroColumn],
  [-1, 1].flatMap((sign) => [
    repeatedRow("f", sign),
    repeatedRow("g", sign),
    withMatrix((A) => A.with(1, times(sign, A[0]))),
  ]),
  [
    ...(["least", "alone", "largest"] as const).flatMap((place) => [tied("simplex", place), tied("l1-ball", place)]),
    tied(),
  ],
  [tiedViolations, ...[0.5, 0.25, 0.75].map(nearCut), tiedViolations],
  (["box", "ball", "halfspace", "hyperplane", "slab", "affine", "simplex", "l1-ball"] as const).map(within),
  [-1, 1, -1, -3 / 4, 3 / 4, -1, -1 / 2, 1 / 2].map(scaledNorm),
  [scaledNormals, scaledRows(-1, 1), scaledRows(-1, 0), scaledRows(0, 1), scaledNormals],
]);
