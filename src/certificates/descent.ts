import type { Problem } from "../geometry/problem.js";
import { SIDES } from "../model/instance.js";
import type { Effort } from "../numeric/effort.js";
import { UNIT_ROUNDOFF } from "../numeric/rounding.js";
import { addScaled, difference, dot, moved, norm, type Vector } from "../numeric/vector.js";
import { isSolution } from "./membership.js";
import { type Block, blocksOf, sweepCost } from "./splitting.js";

/** A constraint with no convex description steps by its radius, as in (3.4). */
function opaqueBlocks(problem: Problem): Block[] {
  return SIDES.flatMap((side) =>
    problem[side].functions
      .filter((constraint) => constraint.branches()?.length !== 1)
      .map((constraint) => ({
        side,
        project(y: Vector) {
          const normal = new Float64Array(y.length);
          constraint.normal(y, normal);
          addScaled(y, -problem.radius(constraint.value(y)), normal);
        },
      })),
  );
}

/** The mean step from x onto the blocks that it misses, with Aᵀ/‖A‖² to carry a step in Ax back. */
function meanStep(problem: Problem, blocks: readonly Block[], x: Vector): Vector {
  const at = { f: x, g: problem.g.count > 0 ? problem.A.apply(x) : x };
  const sums = { f: new Float64Array(problem.n), g: new Float64Array(problem.m) };
  for (const { side, project } of blocks) {
    const foot = at[side].slice();
    project(foot);
    addScaled(sums[side], 1 / blocks.length, difference(foot, at[side]));
  }
  if (problem.g.count === 0 || problem.normA === 0) return sums.f;
  return moved(sums.f, 1 / problem.normA ** 2, problem.A.applyTransposed(sums.g));
}

/** Continues from a solution along `velocity`, half as far as stays feasible, so as to end well inside S. */
function coast(problem: Problem, x: Vector, velocity: Vector): Vector {
  const along = (time: number): Vector => problem.X.nearest(moved(x, time, velocity));
  let time = 0;
  while (time < 2 ** 20 && problem.violation(along(2 * time || 1)) === 0) time = 2 * time || 1;
  return time > 0 && isSolution(problem, along(time / 2)) ? along(time / 2) : x;
}

/** The number of sweeps between tests of membership, since a test costs several sweeps. */
const BETWEEN_TESTS = 32;
const MOST_SWEEPS = 20_000;
/** Once x moves by less than its own rounding, only its small coordinates can still improve. */
const MOST_AT_REST = 256;

/**
 * Looks for a solution with projections and products alone: accelerated descent on the sum of the squared distances
 * to the blocks. Its momentum carries it into S if S has an inside; if not, it must converge to within rounding.
 */
export function descend(problem: Problem, from: Vector, effort: Effort): Vector | undefined {
  const blocks = [...blocksOf(problem), ...opaqueBlocks(problem)];
  let x = problem.X.nearest(from);
  let velocity: Vector = new Float64Array(problem.n);
  for (let sweep = 0, run = 0, resting = 0; sweep < MOST_SWEEPS && resting < MOST_AT_REST && !effort.isSpent; sweep++) {
    if (sweep % BETWEEN_TESTS === 0 && isSolution(problem, x)) return x;
    const ahead = moved(x, run / (run + 3), velocity);
    const step = meanStep(problem, blocks, ahead);
    const next = problem.X.nearest(moved(ahead, 1, step));
    velocity = difference(next, x);
    run = dot(difference(next, ahead), velocity) < 0 ? 0 : run + 1;
    x = next;
    effort.spend(sweepCost(problem));
    if (norm(velocity) <= UNIT_ROUNDOFF * norm(x)) resting++;
    if (step.every((entry) => entry === 0) && isSolution(problem, x)) return coast(problem, x, velocity);
  }
  return undefined;
}
