import { CONSTRAINT_SETS, DOMAINS } from "../../src/model/accepts.js";
import type { ControlKind } from "../../src/model/case.js";
import type { ConvexSet } from "../../src/model/instance.js";
import { USUAL_SIZE } from "../options.js";
import type { Features } from "./covering.js";
import { allowedSizes, allowsBoxAsX, constraintKinds, PAST_A_BLOCK, type RecipeOptions } from "./recipe.js";

/** The features of an awkward case: the things that real solvers treat specially, and that random data seldom contain. */

const MAGNITUDES = [
  "ordinary",
  "tiny A",
  "huge A",
  "zero A",
  "tiny x",
  "huge x",
  "far from the origin",
  "uneven rows",
  "uneven normals",
] as const;
const SHAPES = ["square", "tall", "wide", "one column", "one row"] as const;
const ENTRIES = [
  "mixed",
  "diagonal",
  "sparse",
  "unit triangular",
  "positive",
  "negative",
  "equal",
  "zero-sum",
] as const;
const REPEATS = [
  "none",
  "zero row",
  "zero column",
  "duplicate rows",
  "nested rows",
  "opposite rows",
  "largest entries tied",
  "least entries tied",
] as const;
const STARTS = ["general", "near", "far", "the origin", "on a boundary", "at a centre", "feasible"] as const;
const SOLUTIONS = ["mixed", "zero", "some zeros", "positive", "negative", "equal", "whole"] as const;
/** The last two have 26 binary digits: too many for single precision, but few enough for products to be exact. */
export const NORMS = [1, (1 + 3 * 2 ** -25) / 8, 8 * (1 + 3 * 2 ** -25)];
const BOUNDS = ["roomy", "tight", "equal", "infinite", "zero"] as const;

/**
 * What one side holds. "power" and "max" are half-spaces in the form of another kind of function, "point" is a ball of
 * radius 0, and "met" is a set that holds the start.
 */
export type SideKind = ConvexSet["kind"] | "power" | "max" | "point" | "met" | "none";

export interface Awkward {
  /** The larger of n and m. */
  size: number;
  shape: (typeof SHAPES)[number];
  f: SideKind;
  g: SideKind;
  /** The constraints of a side: one, as many as the side's dimension, or more. */
  count: "one" | "full" | "surplus";
  magnitude: (typeof MAGNITUDES)[number];
  /** The entries of A, and of the matrix whose rows are the normals of f. */
  entries: (typeof ENTRIES)[number];
  /** The length of the longest row of A, roughly. */
  norm: number;
  /**
   * Nested rows have one normal and different offsets. Under a tie, the first two coordinates play the same part
   * everywhere, so they are equal in every iterate.
   */
  repeats: (typeof REPEATS)[number];
  start: (typeof STARTS)[number];
  /** The signs of the start less the solution. Under "level" the entries of that difference are equal too. */
  signs: "mixed" | "above" | "below" | "level";
  place: "inside X" | "outside X";
  X: ConvexSet["kind"];
  solution: (typeof SOLUTIONS)[number];
  /** "tight" and "zero" bounds pass through the solution, and under "equal" a set has no width. */
  bounds: (typeof BOUNDS)[number];
  control: ControlKind;
}

export const isMissed = (kind: SideKind): boolean => kind !== "met" && kind !== "none";
export const isHalfspace = (kind: SideKind): boolean => kind === "halfspace" || kind === "power" || kind === "max";
export const isRowKind = (kind: SideKind): boolean => isHalfspace(kind) || kind === "hyperplane" || kind === "slab";
export const hasTie = ({ repeats }: Awkward): boolean => repeats.endsWith("tied");
const hasMatrix = ({ f, g }: Awkward): boolean => isMissed(g) || isRowKind(f);

export function dimensionsOf(
  { size, shape }: Pick<Awkward, "size" | "shape">,
  { minDimension }: RecipeOptions,
): { n: number; m: number } {
  const shorter = Math.max(minDimension, shape.startsWith("one") ? 1 : Math.min(USUAL_SIZE, Math.ceil(size / 2)));
  const isTall = shape === "tall" || shape === "one column";
  return { n: isTall ? shorter : size, m: isTall || shape === "square" ? size : shorter };
}

/** Whether a step from the start is meant to leave X. That needs a normal which is not parallel to the way to S. */
export function pressesOnX(row: Awkward, options: RecipeOptions): boolean {
  const { entries, signs, start, magnitude } = row;
  const isSlanted =
    !["diagonal", "sparse", "unit triangular"].includes(entries) && !(entries === "equal" && signs === "level");
  const hasRows = isRowKind(row.f) || (isMissed(row.g) && magnitude !== "zero A" && magnitude !== "uneven rows");
  const fewest = hasTie(row) || row.repeats === "zero column" ? 3 : 2;
  return hasRows && isSlanted && start !== "feasible" && dimensionsOf(row, options).n >= fewest;
}

function sideKinds(options: RecipeOptions, extensions: readonly ConvexSet["kind"][]): SideKind[] {
  const { accepts, beta } = options;
  return [
    ...constraintKinds(options),
    ...(CONSTRAINT_SETS[accepts].includes("ball") ? extensions : []),
    ...(accepts === "any" && beta === undefined ? (["power", "max"] as const) : []),
    // The solvers of these classes usually project onto a ball themselves.
    ...(accepts === "split" || accepts === "sets" ? (["point"] as const) : []),
    accepts === "split" ? "met" : "none",
  ];
}

function domainKinds({ accepts }: RecipeOptions, extensions: readonly ConvexSet["kind"][]): ConvexSet["kind"][] {
  const flat = accepts === "any" ? (["hyperplane", "slab"] as const) : [];
  return [...DOMAINS[accepts], ...flat, ...(DOMAINS[accepts].includes("ball") ? extensions : [])];
}

/** The magnitudes that `scales` leaves room for. */
function magnitudesWithin({ extreme: { small, large } }: RecipeOptions): Awkward["magnitude"][] {
  const room = { tiny: small, huge: large, far: large, uneven: small + large, ordinary: 1, zero: 1 };
  return MAGNITUDES.filter((name) => room[name.split(" ")[0] as keyof typeof room] > 0);
}

export function awkwardFeatures(options: RecipeOptions): Features<Awkward> {
  const { accepts, understands, largest, controls } = options;
  // The other extensions cannot be drawn around any solution, or with ties, so only their families have them.
  const extensions = understands.includes("l1-ball") ? ["l1-ball" as ConvexSet["kind"]] : [];
  const kinds = sideKinds(options, extensions);
  const n = (row: Pick<Awkward, "size" | "shape">): number => dimensionsOf(row, options).n;
  const m = (row: Pick<Awkward, "size" | "shape">): number => dimensionsOf(row, options).m;
  /** Whether a solver meets two rows of A, each by itself. */
  const showsRowsOfA = (row: Awkward): boolean =>
    isMissed(row.g) && row.magnitude !== "zero A" && m(row) >= 2 && (row.count !== "one" || !isRowKind(row.g));
  const hasSet = (row: Awkward, ...wanted: string[]): boolean =>
    [row.f, row.g, row.X].some((kind) => wanted.includes(kind));
  return {
    // Large cases are costly, and 129 is past every block and every threshold that the sizes between are past.
    size: { values: allowedSizes([2, 1, 3, 6, Math.min(...PAST_A_BLOCK), Math.max(...PAST_A_BLOCK)], options) },
    shape: {
      values: SHAPES,
      applies: (shape, { size }) => shape === "square" || n({ size, shape }) !== m({ size, shape }),
    },
    f: { values: kinds },
    g: { values: kinds, applies: (g, { f }) => isMissed(g) || isMissed(f) },
    count: { values: accepts === "split" || largest.constraints === 1 ? ["one"] : ["one", "full", "surplus"] },
    magnitude: {
      values: magnitudesWithin(options),
      masks: (magnitude) => magnitude !== "ordinary",
      applies(magnitude, row) {
        if (magnitude === "uneven normals") return isRowKind(row.f) || isRowKind(row.g);
        if (magnitude === "uneven rows") return showsRowsOfA(row);
        return !magnitude.endsWith(" A") || isMissed(row.g);
      },
    },
    entries: {
      values: ENTRIES,
      applies(entries, row) {
        const hasA = isMissed(row.g) && row.magnitude !== "zero A";
        if (entries === "unit triangular") return hasA && Math.min(n(row), m(row)) >= 2;
        return (hasA || isRowKind(row.f)) && (entries !== "zero-sum" || n(row) >= 2);
      },
    },
    norm: {
      values: NORMS,
      applies: (norm, { g, magnitude, entries }) =>
        isMissed(g) && !magnitude.endsWith(" A") && (norm === 1 || entries !== "unit triangular"),
    },
    repeats: {
      values: REPEATS,
      applies(repeats, row) {
        if (repeats === "zero row") return showsRowsOfA(row);
        if (repeats === "zero column") return hasMatrix(row) && n(row) >= (row.entries === "zero-sum" ? 3 : 2);
        if (repeats === "nested rows")
          return (isHalfspace(row.g) && showsRowsOfA(row)) || (isHalfspace(row.f) && row.count === "surplus");
        if (repeats.endsWith("rows")) return showsRowsOfA(row) || (isRowKind(row.f) && row.count === "surplus");
        return repeats === "none" || n(row) >= 3;
      },
    },
    start: {
      values: STARTS.filter((start) => start !== "at a centre" || kinds.includes("ball")),
      masks: (start) => start === "feasible",
      applies(start, row) {
        if (start === "the origin") return row.magnitude !== "far from the origin";
        if (start !== "on a boundary" && start !== "at a centre") return true;
        // These add a constraint to f, or take the place of one that is met.
        const hasRoom = accepts === "split" || largest.constraints === 1 ? !isMissed(row.f) : row.f !== "none";
        return hasRoom && (kinds.includes("halfspace") || n(row) >= (hasTie(row) ? 3 : 2));
      },
    },
    signs: {
      values: ["mixed", "above", "below", "level"],
      applies: (signs, { start, entries }) => start !== "feasible" && !(signs === "level" && entries === "zero-sum"),
    },
    place: {
      values: allowsBoxAsX(options) ? ["inside X", "outside X"] : ["inside X"],
      applies: (place, { start }) => place === "inside X" || start !== "feasible",
    },
    X: {
      values: domainKinds(options, extensions),
      applies(X, row) {
        if (X === "space") return row.place === "inside X";
        // Within a simplex the way sums to 0. So a row of equal entries is not missed, and a zero-sum row stays in X.
        const isFree =
          row.signs === "mixed" && row.start !== "the origin" && !["equal", "zero-sum"].includes(row.entries);
        if (X === "simplex" && row.place === "inside X" && !isFree) return false;
        if (row.place === "outside X" || row.start === "feasible") return true;
        return pressesOnX(row, options) && !extensions.includes(X);
      },
    },
    solution: {
      values: SOLUTIONS,
      applies(solution, row) {
        if (row.start === "the origin" || row.magnitude === "far from the origin") return false;
        return row.X !== "simplex" || !["mixed", "zero", "negative"].includes(solution);
      },
    },
    bounds: {
      values: BOUNDS,
      applies(bounds, row) {
        if (bounds === "equal") return hasSet(row, "box", "slab") || [row.f, row.g].includes("ball");
        if (bounds === "infinite") return hasSet(row, "box");
        if (bounds === "zero" && row.solution !== "zero") return false;
        return hasSet(row, "halfspace", "slab", "box", "ball", "l1-ball", "power", "max");
      },
    },
    control: { values: controls },
  };
}
