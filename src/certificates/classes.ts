import { DistanceFunction } from "../geometry/functions/distance.js";
import { type Problem, spectrumOf } from "../geometry/problem.js";
import { type Constraint, isCallback, isSetConstraint, leafConstraints, SIDES } from "../model/instance.js";
import { gaugeError } from "../numeric/rounding.js";
import { RANK_THRESHOLD } from "../numeric/spectrum.js";
import { isInX } from "./membership.js";

function matrixClasses(A: number[][]): string[] {
  const [m, n] = [A.length, A[0].length];
  const values = spectrumOf(A);
  const [largest, least] = [values[0], values[values.length - 1]];
  const deficient = least <= RANK_THRESHOLD * largest;
  const classes = {
    asymmetric: m === n && A.some((row, i) => row.some((entry, j) => entry !== A[j][i])),
    wide: m < n,
    tall: m > n,
    "rank-deficient": deficient,
    "zero-row": A.some((row) => row.every((entry) => entry === 0)),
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
    ...matrixClasses(instance.A),
    beta === 1 ? "beta/1" : beta <= 0.2 ? "beta/up-to-0.2" : "beta/between",
    ...(truth === undefined ? [] : [truth.q > beta ? "order/q-above-beta" : "order/q-equals-beta"]),
    ...(inside ? ["geometry/slater-point"] : []),
    ...repeats(f),
    ...repeats(g),
    ...startClasses(problem),
  ]);
}
