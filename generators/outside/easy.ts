import { identity } from "../../src/edits/geometry.js";
import { type Accepts, CONSTRAINT_SETS } from "../../src/model/accepts.js";
import {
  type Constraint,
  type ConvexSet,
  type Instance,
  isSetConstraint,
  type SetConstraint,
  SIDES,
  type Side,
} from "../../src/model/instance.js";
import { image, inner, plus, times } from "../../src/numeric/algebra.js";
import { unitVector } from "../parts/algebra.js";
import type { Draw } from "../parts/draw.js";
import { linearInstance } from "../parts/linear.js";
import { drawDimension, signedPermutation } from "../parts/matrices.js";
import { toleranceFor } from "../plan.js";
import {
  allowsBoxAsX,
  allowsTwoDimensions,
  inTurn,
  type KindAlong,
  type Recipe,
  type RecipeOptions,
  rowKind,
  setAlong,
  startRadius,
} from "./recipe.js";

/** Problems that any sound method finishes. Each is built so that a solver with one particular fault stalls on it. */

const smallDimension = (draw: Draw, options: RecipeOptions, least = 2): number =>
  drawDimension(draw, options, Math.min(least, options.maxDimension), 4);

function takes(accepts: Accepts, kind: KindAlong): boolean {
  return accepts === "any" || CONSTRAINT_SETS[accepts].includes(kind === "pinned" ? "box" : kind);
}

interface Target {
  /** Which side, or X, has the condition that the start misses. `place` is its position among the others there. */
  on: Side | "X";
  place?: "first" | "last" | "only";
  kind?: KindAlong;
  /** −1 to miss a lower bound. */
  sign?: number;
  /** The scale of the whole problem, and by how many of those units the start misses. */
  unit?: number;
  away?: number;
}

/** The default distance by which the start misses. No round step length divides it. */
const MISS = 47 / 16;

/** The start misses one condition, and meets the others all the way to S. */
function missing({ on, place = "last", kind, sign = 1, unit = 1, away = MISS }: Target): Recipe {
  return {
    supports: (options) => (on === "X" ? allowsBoxAsX(options) : !kind || takes(options.accepts, kind)),
    sketch(draw, options) {
      const { accepts, maxConstraints } = options;
      const hasEquations = rowKind(options) === "hyperplane";
      const n = smallDimension(draw, options);
      const A = signedPermutation(draw, n);
      const seen = (side: Side | "X", x: number[]): number[] => (side === "g" ? image(A, x) : x);
      const index = draw.int(0, n - 1);
      const direction = on === "g" ? times(sign, A[index]) : unitVector(n, index, sign);
      // The origin misses the condition too, so that a pull towards zero does not pass for progress.
      const solution = plus(draw.grid(n, 4, unit / 4), -3 * unit, direction);
      const target = setAlong(kind ?? rowKind(options), seen(on, solution), seen(on, direction), unit);
      const across = identity(n).filter((row) => inner(row, direction) === 0);
      const idle = (side: Side): ConvexSet => {
        const normal = draw.pick(hasEquations ? across : [...across, times(-1, direction)]);
        return setAlong(rowKind(options), seen(side, solution), seen(side, normal), unit);
      };
      const [f, g] = SIDES.map((side) => {
        const none = place === "only" || (hasEquations && n === 1);
        const own = side === on ? [target] : [];
        const most = Math.min(maxConstraints, kind === undefined && unit === 1 && side === on ? 8 : 2);
        const others = draw.list((accepts === "split" ? 1 : none ? own.length : most) - own.length, () => idle(side));
        return (place === "first" ? [...own, ...others] : [...others, ...own]).map((set) => ({ set }));
      });
      // Short steps must not be lost to the rounding of a far point.
      const beyond = Math.min(away, 2 ** Math.max(2, options.extreme.large - 7));
      const room = target.kind === "hyperplane" || kind === "pinned" ? 0 : 1;
      const start = plus(solution, unit * (room + beyond), direction);
      return { A, ...(on === "X" && { X: target }), f, g, start, solution };
    },
    // A threshold of 1e-12 or less guards a division, and leaves nothing that a user asks for undone.
    ...(unit < 2 ** -20 && { tolerance: (problem) => toleranceFor(problem, startRadius(problem) / 512) }),
  };
}

/** One missed hyperplane, restated as another kind of function, which a solver can learn only through `evaluate`. */
function disguised(as: (constraint: SetConstraint) => Constraint): Recipe {
  const { sketch } = missing({ on: "f", place: "only", kind: "hyperplane" });
  return {
    supports: ({ accepts, beta }) => accepts === "any" && beta === undefined,
    sketch(draw, options) {
      const plain = sketch(draw, options);
      return { ...plain, f: plain.f?.filter(isSetConstraint).map(as) };
    },
  };
}

/** Rows through the solution, which involve the first few coordinates only, one on each of the given sides. */
function through(sides: readonly Side[], normals: number[][], start: number[], iterations?: number): Recipe {
  return {
    iterations,
    supports: ({ accepts, maxDimension, maxConstraints }) =>
      maxDimension >= start.length &&
      (sides[0] !== sides[1] || (accepts !== "split" && maxConstraints >= sides.length)),
    sketch(draw, options) {
      const n = smallDimension(draw, options, start.length);
      const padded = (entries: number[]): number[] => draw.list(n, (i) => entries[i] ?? 0);
      const solution = draw.grid(n, 4, 1 / 4);
      const constraints = sides.map((side, i) => ({ side, normal: padded(normals[i]), kind: rowKind(options) }));
      return linearInstance(draw, solution, plus(solution, draw.pick([1, 1.5, 3]), padded(start)), constraints);
    },
  };
}

/** A x = 0 as the class can state it, in as many rows as there is room for. */
function vanishing(A: number[][], start: number[], options: RecipeOptions): Instance {
  const { accepts, maxConstraints } = options;
  const solution = times(0, start);
  if (accepts === "split") {
    const everywhere = setAlong("ball", solution, solution, 0.5 + Math.hypot(...start));
    return { A, f: [{ set: everywhere }], g: [{ set: setAlong("pinned", solution, solution, 0) }], start, solution };
  }
  const signs = rowKind(options) === "hyperplane" ? [1] : [1, -1];
  const normals = identity(A.length).flatMap((row) => signs.map((sign) => times(sign, row)));
  const g = normals.slice(0, maxConstraints).map((normal) => ({ set: { kind: rowKind(options), normal, offset: 0 } }));
  return { A, g, start, solution };
}

const ROW_SCALES = [0.1, 10, 1, 3];

/** Satisfying a weak row disturbs a strong row, so the residual rises while the distance falls. */
const unevenRows: Recipe = {
  supports: allowsTwoDimensions,
  sketch(draw, options) {
    const n = smallDimension(draw, options);
    const scales = draw.shuffle(draw.list(n, (i) => ROW_SCALES[i % ROW_SCALES.length]));
    const leaning = (i: number): number[] =>
      plus(unitVector(n, i), draw.pick([-0.5, 0.25, 0.5]), unitVector(n, (i + 1) % n));
    const A = scales.map((scale, i) => times(scale, leaning(i)));
    // The strongest row is met at the start, or nearly.
    const strong = A[scales.indexOf(10)];
    const start = draw.list(n, () => draw.pick([-4, -2, 3, 5]));
    return vanishing(A, plus(start, -inner(strong, start) / inner(strong, strong), strong), options);
  },
};

/** Only the weak row is violated, so a step scaled for the strong one is shorter than the tolerance. */
const weakRow: Recipe = {
  supports: allowsTwoDimensions,
  tolerance: (problem) => toleranceFor(problem, startRadius(problem) / 128),
  sketch(draw, options) {
    const n = smallDimension(draw, options);
    const A = identity(n).map((row, i) => times(ROW_SCALES[i % ROW_SCALES.length], row));
    return vanishing(A, unitVector(n, 0, draw.pick([2, 4, 8])), options);
  },
};

/** The start is the origin, where even a step of ‖A‖² survives rounding. So a solver that stands still chose to. */
const tinyNorm = (power: number): Recipe => ({
  sketch(draw, options) {
    const n = smallDimension(draw, options);
    const scale = 2 ** -Math.round(power * options.extreme.small);
    const turn = signedPermutation(draw, n);
    const towards = turn[0];
    const solution = times(1024, towards);
    const g = [{ set: { kind: rowKind(options), normal: unitVector(n, 0, -1), offset: -1024 * scale } }];
    const bounds = (sign: number): (number | null)[] => towards.map((entry) => (entry === sign ? 0 : null));
    const f =
      options.accepts === "split" ? [{ set: { kind: "box" as const, lower: bounds(1), upper: bounds(-1) } }] : [];
    return { A: turn.map((row) => times(scale, row)), f, g, start: times(0, towards), solution };
  },
});

/** A is as large as the options allow, and not square. Only its last entry links x to the missed constraint. */
const oblong = (tall: boolean): Recipe => ({
  supports: ({ minDimension, maxDimension }) => minDimension < maxDimension,
  sketch(draw, options) {
    const { accepts, minDimension, maxDimension } = options;
    const fewer = Math.max(minDimension, maxDimension >> 1);
    const [m, n] = tall ? [maxDimension, fewer] : [fewer, maxDimension];
    const A = draw.list(m, (i) => unitVector(n, i === m - 1 ? n - 1 : i % Math.max(1, n - 1)));
    const solution = draw.grid(n, 4, 1 / 4);
    const g = [{ set: setAlong(rowKind(options), image(A, solution), unitVector(m, m - 1), 1) }];
    const f = accepts === "split" ? [{ set: setAlong("ball", solution, solution, 8) }] : [];
    return { A, f, g, start: plus(solution, 4, A[m - 1]), solution };
  },
});

const PAIRS: readonly [Side, Side][] = [
  ["f", "g"],
  ["f", "f"],
  ["g", "g"],
];
const CORNER = [
  [2, 1],
  [-2, 1],
];
const LATE_ROW = [
  [-0.25, 1],
  [-0.25, -1],
  [1, 0, 1],
];
/** Long enough for steps that shrink by half a percent each to show that they fade. */
const FADING_BUDGET = 1024;

/** Wedges so thin that a solver is still at work after many steps, when a schedule or a restart of its own comes into play. */
export const LONG_RUNNING: readonly Recipe[] = PAIRS.map((sides) =>
  through(
    sides,
    [
      [1, 1 / 128],
      [-1, 1 / 128],
    ],
    [0, 4],
    1100,
  ),
);

/** The plainest come first, since the first failure is the one that is shrunk and shown. */
export const EASY: readonly Recipe[] = [
  // Each comment names the fault that the recipes below it expose. First, a side or one end of it is never looked at.
  ...(["last", "first"] as const).flatMap((place) => SIDES.map((on) => missing({ on, place }))),
  ...inTurn([
    // The steps have a finite sum, as lengths or as shares of the way. In a corner no single step finishes.
    [
      { ...missing({ on: "g", place: "only", away: 2 ** 16 }), iterations: FADING_BUDGET },
      ...PAIRS.map((sides) => through(sides, CORNER, [0.25, 4], FADING_BUDGET)),
      { ...missing({ on: "f", place: "only", away: 2 ** 10 }), iterations: FADING_BUDGET },
    ],
    // The solver reflects instead of projecting, so an equation sends it back and forth.
    [...PAIRS.map((sides) => through(sides, [[1], [-1]], [2])), ...SIDES.map((on) => missing({ on, kind: "pinned" }))],
    // The solver ignores one of two bounds, or one kind of set.
    ...[-1, 1].map((sign) => [
      ...(["box", "hyperplane", "slab"] as const).flatMap((kind) => SIDES.map((on) => missing({ on, kind, sign }))),
      missing({ on: "X", kind: "box", sign }),
      // A radius of 1 would hide a mix-up with its square.
      ...SIDES.map((on) => missing({ on, kind: "ball", unit: 4 ** sign })),
    ]),
    // The solver forgets a row that is met for a long time. The third is violated only near the end of a thin wedge.
    SIDES.map((on) => through([on, on, on], LATE_ROW, [-12, 0, 1])),
    // The solver gives up when the residual rises or a step is short.
    [unevenRows, weakRow, unevenRows, unevenRows],
    // The solver leaves alone a violation below some threshold.
    [2 ** -15, 2 ** -29].flatMap((unit) => SIDES.map((on) => missing({ on, unit }))),
  ]),
  // A bias leaves the solver just short of S from any start.
  ...SIDES.map((on) => missing({ on, away: 2 ** -10 })),
  disguised((plain) => ({ ...plain, profile: { kind: "power", exponent: 0.5 } })),
  disguised((plain) => ({ kind: "max", of: [plain, structuredClone(plain)] })),
  oblong(true),
  oblong(false),
  tinyNorm(3 / 4),
  tinyNorm(1),
];
