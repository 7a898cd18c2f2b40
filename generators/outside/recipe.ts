import type { Problem } from "../../src/geometry/problem.js";
import type { Control } from "../../src/model/case.js";
import type { Instance } from "../../src/model/instance.js";
import { range } from "../../src/numeric/vector.js";
import type { FamilyOptions } from "../family.js";
import type { Draw } from "../parts/draw.js";

export interface RecipeOptions extends FamilyOptions {
  /** 2^extreme is the largest scale to use: about 1e8, or 1e4 in single precision, where its fourth power must fit. */
  extreme: number;
}

/** Makes one of the planned cases of an outside solver. A family is drawn at random, but every recipe gets its turn. */
export interface Recipe {
  /** An instance of the class `accepts`, with a start and a solution. */
  sketch(draw: Draw, options: RecipeOptions): Instance;
  supports?(options: RecipeOptions): boolean;
  needs?: readonly string[];
  /** The control that the case is built for, if any. */
  control?: Control;
  iterations?: number;
  /** The tolerance to ask for, expressed as a radius. */
  epsilon?(problem: Problem): number;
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
export const rowKind = ({ accepts }: RecipeOptions): "hyperplane" | "halfspace" =>
  accepts === "equations" ? "hyperplane" : "halfspace";

export const allowsTwoDimensions = ({ maxDimension }: RecipeOptions): boolean => maxDimension >= 2;
