import { DistanceFunction } from "../geometry/functions/distance.js";
import type { Problem } from "../geometry/problem.js";
import { type Constraint, isCallback, isSetConstraint, SIDES } from "../model/instance.js";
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

export const inGeneralPosition = (n: number): Vector => new Float64Array(n).map((_, i) => Math.sin(i + 1));

/** Whether A x and Aᵀ x differ for an x in general position, which costs no more than A's entries. */
function isAsymmetric({ A, n, m, normA }: Problem): boolean {
  if (m !== n) return false;
  const x = inGeneralPosition(n);
  return distance(A.apply(x), A.applyTransposed(x)) > gaugeError(n, m, normA * norm(x));
}

function addMatrix(found: Set<string>, problem: Problem): void {
  const { m, n, spectrum } = problem;
  const largest = spectrum[0];
  const least = spectrum[spectrum.length - 1];
  if (isAsymmetric(problem)) found.add("A/asymmetric");
  if (m !== n) found.add(m < n ? "A/wide" : "A/tall");
  if (least <= RANK_THRESHOLD * largest) found.add("A/rank-deficient");
  else if (least < largest / 1000) found.add("A/ill-conditioned");
  if (lineLengths(problem).rows.includes(0)) found.add("A/zero-row");
  if (spectrum[1] > 0.99 * largest && spectrum[1] < (1 - 1e-9) * largest) found.add("A/close-singular-values");
  if (largest >= 16) found.add("A/large-norm");
  if (largest <= 1 / 16) found.add("A/small-norm");
}

function addConstraint(found: Set<string>, constraint: Constraint): void {
  if (isSetConstraint(constraint)) {
    found.add(`set/${constraint.set.kind}`);
    if (constraint.profile) found.add(`function/${constraint.profile.kind}`);
    return;
  }
  found.add(`function/${isCallback(constraint) ? "callback" : constraint.kind}`);
  if ("of" in constraint) for (const part of constraint.of) addConstraint(found, part);
}

/** Repeats are sought among the last few half-spaces, or a large problem would cost their number squared. */
const LOOK_BACK = 64;

function addSide(found: Set<string>, constraints: readonly Constraint[] = []): void {
  const earlier: { normal: number[]; offset: number }[] = [];
  for (const constraint of constraints) {
    addConstraint(found, constraint);
    if (!isSetConstraint(constraint) || constraint.set.kind !== "halfspace") continue;
    const { normal, offset } = constraint.set;
    const twin = earlier.find((other) => other.normal.every((entry, k) => entry === normal[k]));
    if (twin !== undefined) found.add(twin.offset === offset ? "geometry/duplicate" : "geometry/redundant");
    if (earlier.push(constraint.set) > LOOK_BACK) earlier.shift();
  }
}

function addStart(found: Set<string>, problem: Problem): void {
  const { start, reach, f, n, m, size } = problem;
  if (!isInX(problem, start)) {
    found.add("start/outside-X");
    return;
  }
  const isFar = reach > 4 * (size - reach) && reach > 16;
  found.add(problem.violation(start) === 0 ? "start/feasible" : isFar ? "start/far" : "start/near");
  for (const constraint of f.functions) {
    if (!(constraint instanceof DistanceFunction)) continue;
    const { shape } = constraint;
    const signed = shape.signedDistance(start);
    if (Math.abs(signed) <= gaugeError(n, m, size)) found.add("start/boundary");
    if (shape.extent > 0 && signed === shape.floor) found.add("start/ball-centre");
  }
}

/** The classes that a problem belongs to. They are read from the data, whatever the generator intended. */
export function classesOf(problem: Problem): Set<string> {
  const { instance, beta, solution } = problem;
  const found = new Set<string>();
  addSide(found, instance.f);
  addSide(found, instance.g);
  found.add(`X/${instance.X?.kind ?? "space"}`);
  addMatrix(found, problem);
  found.add(beta === 1 ? "beta/1" : beta <= 0.2 ? "beta/up-to-0.2" : "beta/between");
  if (instance.truth) found.add(instance.truth.q > beta ? "order/q-above-beta" : "order/q-equals-beta");
  if (solution && SIDES.every((side) => problem.values(side, solution).every((value) => value < 0)))
    found.add("geometry/slater-point");
  addStart(found, problem);
  return found;
}
