import { isCurved } from "../../src/geometry/pieces.js";
import type { Problem } from "../../src/geometry/problem.js";
import { leafConstraints, SIDES } from "../../src/model/instance.js";
import { gaugeError } from "../../src/numeric/rounding.js";
import { norm, toVector, type Vector } from "../../src/numeric/vector.js";

/** What a first-order method has to work with at an infeasible point. */
export interface WorstConstraint {
  /** The condition that the point is farthest from, such as "g[2]", and its value there. */
  name: string;
  value: number;
  /** That value as a radius, and the distance in x to the half-space that the radius gives. */
  radius: number;
  gap: number;
  violatedCount: number;
  /** How many times stronger the strongest row of the problem is than that condition's. */
  rowRatio: number;
  /** A bound on the expected steps until that row is drawn, if rows are drawn by their squared lengths. */
  expectedWait: number;
  /** The radius as seen by a method that scales no row. A step lowers d_S by about its square over W d_S. */
  unscaledRadius: number;
}

export function worstConstraintAt(problem: Problem, x: Vector): WorstConstraint {
  const outside = problem.distanceToX(x);
  const rounding = gaugeError(problem.n, problem.m, norm(x) + problem.size);
  let worst = { name: "the distance to X", value: outside, radius: outside, gap: outside, gain: 1, weakness: 1 };
  let violatedCount = 0;
  for (const side of SIDES) {
    const y = problem.argument(side, x);
    const normal = new Float64Array(y.length);
    problem.values(side, x).forEach((value, index) => {
      if (!(value > 0)) return;
      problem[side].functions[index].normal(y, normal);
      const gain = side === "f" ? 1 : norm(problem.A.applyTransposed(normal));
      const radius = problem.radius(value);
      const gap = gain > 0 ? radius / gain : 0;
      if (gap > rounding) violatedCount++;
      const weakness = side === "f" ? 1 : problem.normA / gain;
      if (gap > worst.gap) worst = { name: `${side}[${index}]`, value, radius, gap, gain, weakness };
    });
  }
  const { gain, weakness, ...condition } = worst;
  const { f, g, normA, instance } = problem;
  // The lengths of the normals as the instance gives them. A constraint that is no row counts as 1.
  const lengths = leafConstraints(instance).map((constraint) =>
    "set" in constraint && "normal" in constraint.set ? norm(toVector(constraint.set.normal)) : undefined,
  );
  const isRows = !lengths.includes(undefined);
  const shortest = lengths.reduce((least: number, length = 1) => Math.min(least, length), Infinity);
  const longest = lengths.reduce((most: number, length = 1) => Math.max(most, length), 0);
  // Short normals slow a method with a fixed stepsize even when all are equally short.
  const balance = Math.min(shortest, shortest / longest);
  return {
    ...condition,
    violatedCount,
    rowRatio: weakness / balance,
    expectedWait: isRows ? (f.count + g.count * normA ** 2) / (gain * balance) ** 2 : 1,
    unscaledRadius: (worst.radius * balance) / Math.sqrt(problem.theta),
  };
}

/** Whether the problem is one half-space or one equation, and nothing else. */
export function isOneRow({ X, f, g }: Problem): boolean {
  const functions = [...f.functions, ...g.functions];
  if (functions.length !== 1) return false;
  const pieces = [...X.pieces(), ...(functions[0].branches()?.flat() ?? [])];
  return pieces.length === 1 && !isCurved(pieces[0]);
}
