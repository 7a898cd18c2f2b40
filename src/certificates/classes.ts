import { DistanceFunction } from "../geometry/functions/distance.js";
import type { Problem } from "../geometry/problem.js";
import { type Constraint, isCallback, isSetConstraint, leafConstraints, SIDES } from "../model/instance.js";
import { gaugeError } from "../numeric/rounding.js";
import { RANK_THRESHOLD } from "../numeric/spectrum.js";
import { distance, norm, type Vector } from "../numeric/vector.js";
import { isInX } from "./membership.js";

/** The largest entry, in size, of each row and of each column of A. */
export function lineLengths({ A, m, n }: Problem): { rows: Vector; columns: Vector } {
  const [rows, columns] = [new Float64Array(m), new Float64Array(n)];
  for (let i = 0; i < m; i++) {
    A.forEachInRow(i, (entry, j) => {
      rows[i] = Math.max(rows[i], Math.abs(entry));
      columns[j] = Math.max(columns[j], Math.abs(entry));
    });
  }
  return { rows, columns };
}

/** Whether A x and Aᵀ x differ for an x in general position, which costs no more than A's entries. */
function isAsymmetric({ A, n, m, normA }: Problem): boolean {
  if (m !== n) return false;
  const x = new Float64Array(n).map((_, i) => Math.sin(i + 1));
  return distance(A.apply(x), A.applyTransposed(x)) > gaugeError(n, m, normA * norm(x));
}

function matrixClasses(problem: Problem): string[] {
  const { m, n, spectrum: values } = problem;
  const [largest, least] = [values[0], values[values.length - 1]];
  const deficient = least <= RANK_THRESHOLD * largest;
  const classes = {
    asymmetric: isAsymmetric(problem),
    wide: m < n,
    tall: m > n,
    "rank-deficient": deficient,
    "zero-row": lineLengths(problem).rows.includes(0),
    "ill-conditioned": !deficient && least < largest / 1000,
    "close-singular-values": values.length > 1 && values[1] > 0.99 * largest && values[1] < (1 - 1e-9) * largest,
    "large-norm": largest >= 16,
    "small-norm": largest <= 1 / 16,
  };
  return Object.entries(classes).flatMap(([name, present]) => (present ? [`A/${name}`] : []));
}

function constraintClass(constraint: Constraint): string[] {
  if (!isSetConstraint(constraint)) return [`function/${isCallback(constraint) ? "callback" : constraint.kind}`];
  return [`set/${constraint.set.kind}`, ...(constraint.profile ? [`function/${constraint.profile.kind}`] : [])];
}

function repeats(constraints: readonly Constraint[]): string[] {
  const halfspaces = constraints.flatMap((c) => (isSetConstraint(c) && c.set.kind === "halfspace" ? [c.set] : []));
  return halfspaces.flatMap(({ normal, offset }, i) => {
    const twin = halfspaces.find((other, j) => j < i && other.normal.every((entry, k) => entry === normal[k]));
    return twin === undefined ? [] : [twin.offset === offset ? "geometry/duplicate" : "geometry/redundant"];
  });
}

function startClasses(problem: Problem): string[] {
  const { start, reach, f, n, m, size } = problem;
  if (!isInX(problem, start)) return ["start/outside-X"];
  const sets = f.functions.flatMap((h) => (h instanceof DistanceFunction ? [h.shape] : []));
  const onBoundary = sets.some((shape) => Math.abs(shape.signedDistance(start)) <= gaugeError(n, m, size));
  const atCentre = sets.some((shape) => shape.extent > 0 && shape.signedDistance(start) === shape.floor);
  const place = problem.violation(start) === 0 ? "feasible" : reach > 4 * (size - reach) && reach > 16 ? "far" : "near";
  return [`start/${place}`, ...(onBoundary ? ["start/boundary"] : []), ...(atCentre ? ["start/ball-centre"] : [])];
}

/** The classes that a problem belongs to, read from its data rather than taken on its generator's word. */
export function classesOf(problem: Problem): Set<string> {
  const { instance, beta, solution } = problem;
  const { f = [], g = [], truth } = instance;
  const inside = solution && SIDES.every((side) => problem.values(side, solution).every((value) => value < 0));
  return new Set([
    ...[...leafConstraints(instance), ...[...f, ...g].filter((constraint) => "of" in constraint)].flatMap(
      constraintClass,
    ),
    `X/${instance.X?.kind ?? "space"}`,
    ...matrixClasses(problem),
    beta === 1 ? "beta/1" : beta <= 0.2 ? "beta/up-to-0.2" : "beta/between",
    ...(truth === undefined ? [] : [truth.q > beta ? "order/q-above-beta" : "order/q-equals-beta"]),
    ...(inside ? ["geometry/slater-point"] : []),
    ...repeats(f),
    ...repeats(g),
    ...startClasses(problem),
  ]);
}
