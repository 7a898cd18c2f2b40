import type { Problem } from "../../src/geometry/problem.js";
import { CONSTRAINT_SETS, DOMAINS } from "../../src/model/accepts.js";
import type { Control, ControlKind, Promises } from "../../src/model/case.js";
import type { ConvexSet, Instance } from "../../src/model/instance.js";
import { inner } from "../../src/numeric/algebra.js";
import { range } from "../../src/numeric/vector.js";
import type { FamilyOptions } from "../family.js";
import type { Draw } from "../parts/draw.js";
import type { Features } from "./covering.js";

export interface RecipeOptions extends FamilyOptions {
  /**
   * Data are scaled by up to 2^large, and down to 2^−small. Both are about 1e8, or 1e4 in single precision, where a
   * fourth power must fit, or less under `scales`.
   */
  extreme: { small: number; large: number };
  /** The limits on n and m, and on M and N, for cases that are large on purpose. Only the user sets these. */
  largest: { dimension: number; constraints: number };
  promises: Promises;
  /** The share of the start's violation that a solver of this precision can be asked to get below. */
  accuracy: number;
  controls: readonly ControlKind[];
  understands: readonly string[];
}

/** Makes one of the planned cases of an outside solver. A family is drawn at random, but every recipe gets its turn. */
export interface Recipe {
  /** An instance of the class `accepts`, with a start and a solution. */
  sketch(draw: Draw, options: RecipeOptions): Instance;
  supports?(options: RecipeOptions): boolean;
  /** Whether the numbers that were drawn make the case what it is meant to be. If not, they are drawn again. */
  isAsMeant?(problem: Problem): boolean;
  /** The control that the case is built for, or its kind. */
  control?: Control | ControlKind;
  iterations?: number;
  tolerance?(problem: Problem): number;
  /** Whether a solver that promises to converge is given the long runs that can show a stall. */
  longRuns?: boolean;
}

/** A kind of planned case that is described by features, with the recipe for each row of values. */
export interface Described<Row> {
  features(options: RecipeOptions): Features<Row>;
  recipe(row: Row, options: RecipeOptions): Recipe;
}

/** Each is just past a usual size of block. 21 is past 16 and 20, 65 past 50 and 64, and 129 past 100 and 128. */
export const PAST_A_BLOCK = [21, 33, 65, 129];

/** The sizes, each moved into the range that the user allows. */
export function allowedSizes(sizes: readonly number[], { minDimension, largest }: RecipeOptions): number[] {
  return [...new Set(sizes.map((size) => Math.max(minDimension, Math.min(size, largest.dimension))))];
}

/** The start's largest violation, as a length. */
export function startRadius(problem: Problem): number {
  return Math.max(problem.radius(problem.violation(problem.start)), problem.distanceToX(problem.start));
}

/** The first of each group, then the second of each, and so on, so that a short run meets every group. */
export function inTurn(groups: readonly (readonly Recipe[])[]): Recipe[] {
  const turns = Math.max(...groups.map(({ length }) => length));
  return range(turns).flatMap((turn) => groups.flatMap((group) => group[turn] ?? []));
}

/** The plainest kind of constraint that the class allows. */
export function rowKind({ accepts }: RecipeOptions): "hyperplane" | "halfspace" {
  return CONSTRAINT_SETS[accepts].includes("halfspace") ? "halfspace" : "hyperplane";
}

/** The kinds of set that a constraint may be. The families leave hyperplanes out of "any", to keep a Slater point. */
export function constraintKinds({ accepts }: RecipeOptions): ConvexSet["kind"][] {
  return [...CONSTRAINT_SETS[accepts], ...(accepts === "any" ? (["hyperplane"] as const) : [])];
}

export const allowsBoxAsX = ({ accepts }: RecipeOptions): boolean => DOMAINS[accepts].includes("box");
export const allowsTwoDimensions = ({ maxDimension }: RecipeOptions): boolean => maxDimension >= 2;

/** "pinned" is a box with no width. */
export type KindAlong = "halfspace" | "hyperplane" | "slab" | "ball" | "box" | "pinned";

/** A set that holds `point`, and ends within `room` of it along a signed axis. */
export function setAlong(kind: KindAlong, point: number[], direction: number[], room: number): ConvexSet {
  const normal = kind === "halfspace" ? direction : direction.map(Math.abs);
  const level = inner(normal, point);
  if (kind === "halfspace") return { kind, normal, offset: level + room };
  if (kind === "hyperplane") return { kind, normal, offset: level };
  if (kind === "slab") return { kind, normal, lower: level - room, upper: level + room };
  if (kind === "ball") return { kind, center: [...point], radius: room };
  const width = kind === "box" ? room : 0;
  return { kind: "box", lower: point.map((entry) => entry - width), upper: point.map((entry) => entry + width) };
}
