import type { ConstraintFunction } from "../geometry/functions/constraint-function.js";
import { DistanceFunction } from "../geometry/functions/distance.js";
import { isCurved, type Region } from "../geometry/pieces.js";
import type { Problem } from "../geometry/problem.js";
import { SIDES, type Side } from "../model/instance.js";
import { showNumber, showVector } from "../numeric/digits.js";
import { CASE_EFFORT } from "../numeric/effort.js";
import { type Random, randomDirection, seededRandom } from "../numeric/random.js";
import { CONSTANT_TOLERANCE, gaugeError, relativeError } from "../numeric/rounding.js";
import { span } from "../numeric/span.js";
import { axis, bisect, difference, distance, moved, norm, range, type Vector } from "../numeric/vector.js";

export function covers(L: number, modulus: number): boolean {
  return L >= modulus * (1 - CONSTANT_TOLERANCE);
}

/** A modulus on the neighbourhood of the solution that Lemma 2.1 needs. */
export function modulusAround(problem: Problem): number {
  return problem.region === problem.neighbourhood ? problem.derivedL : problem.modulusOn(problem.neighbourhood);
}

/** A modulus on X and AX alone, as Assumption 1 is printed. The modulus is smaller where X or AX is flat. */
export function modulusOnX(problem: Problem): number {
  const { n, A, f, g, beta, neighbourhood } = problem;
  if (n ** 2 * Math.max(n, problem.m) > CASE_EFFORT) return modulusAround(problem);
  const fixed = span(problem.X.pieces().flatMap((piece) => (!isCurved(piece) && piece.equality ? [piece.normal] : [])));
  const directions = span([...fixed.basis, ...range(n).map((i) => axis(n, i))]).basis.slice(fixed.basis.length);
  const images = directions.map((direction) => A.apply(direction));
  const noise = gaugeError(n, problem.m, A.frobeniusNorm());
  return Math.max(
    f.modulus(beta, { ...neighbourhood, directions }),
    g.modulus(beta, {
      ...problem.regionOf("g", neighbourhood),
      directions: span(images.filter((image) => norm(image) > noise)).basis,
    }),
  );
}

/** Two points at which one constraint is compared with itself. */
export interface Pair {
  side: Side;
  index: number;
  a: Vector;
  b: Vector;
  /** The rounding of a signed distance in the region. */
  error: number;
}

function intoRegion({ center, radius }: Region, y: Vector): Vector {
  const length = distance(y, center);
  return length <= radius ? y : moved(center, radius / length, difference(y, center));
}

/** Points to pair with y: at random, and along the normal, where the Hölder inequality is tightest. */
function partners(constraint: ConstraintFunction, y: Vector, region: Region, random: Random): Vector[] {
  const normal = new Float64Array(y.length);
  constraint.normal(y, normal);
  const stride = region.radius * 2 ** (-12 * random());
  const found = [
    moved(region.center, region.radius * random(), randomDirection(random, y.length)),
    moved(y, -stride, normal),
  ];
  if (constraint instanceof DistanceFunction) {
    // The boundary, and the mirror image beyond it: the worst pairs for a power.
    const t = constraint.shape.signedDistance(y);
    found.push(moved(y, -t, normal), moved(y, -2 * t, normal));
  }
  return found.map((partner) => intoRegion(region, partner));
}

function errorIn(problem: Problem, side: Side, { center, radius }: Region): number {
  return problem.condition * gaugeError(problem.n, problem.m, norm(center) + radius + problem[side].extent);
}

/** The most random numbers to draw for pairs, though every constraint gets at least one point. */
const MOST_DRAWN = 2 ** 20;

/** Pairs for every constraint, around up to `wanted` points of the ball each. */
export function samplePairs(
  problem: Problem,
  wanted: number,
  random: Random,
  ball: Region = problem.neighbourhood,
): Pair[] {
  const { n, m, f, g } = problem;
  const draws = Math.min(wanted, Math.ceil(MOST_DRAWN / (n * f.count + m * g.count)));
  const pairs: Pair[] = [];
  for (const side of SIDES) {
    const region = problem.regionOf(side, ball);
    const error = errorIn(problem, side, region);
    problem[side].functions.forEach((constraint, index) => {
      for (let draw = 0; draw < draws; draw++) {
        const a = moved(region.center, region.radius * random(), randomDirection(random, region.center.length));
        for (const b of partners(constraint, a, region, random)) pairs.push({ side, index, a, b, error });
      }
    });
  }
  return pairs;
}

/**
 * The pairs that Lemma 2.1 rests on at x, for each constraint that x violates: down its normal, and to where its value
 * reaches 0 on the way to the solution. Sampling can miss a steep place that a run then finds.
 */
export function pairsAt(problem: Problem, x: Vector): Pair[] {
  return SIDES.flatMap((side) => {
    const region = problem.regionOf(side, problem.neighbourhood);
    const a = problem.argument(side, x);
    if (distance(a, region.center) > region.radius) return [];
    const error = errorIn(problem, side, region);
    return problem[side].functions.flatMap((constraint, index) => {
      const radius = problem.radius(constraint.value(a));
      if (radius === 0) return [];
      const normal = new Float64Array(a.length);
      constraint.normal(a, normal);
      const down = [1 / 16, 1 / 2, 15 / 16].map((share) => intoRegion(region, moved(a, -share * radius, normal)));
      const crossing = (end: Vector): Vector =>
        constraint.value(end) <= 0 ? bisect(a, end, 24, (y) => !(constraint.value(y) > 0)) : end;
      const ends = [region.center, intoRegion(region, moved(a, -radius, normal))];
      return [...down, ...ends.map(crossing)].map((b) => ({ side, index, a, b, error }));
    });
  });
}

/** The least distance at which β and L let a constraint change as much as it does across the pair, net of rounding. */
export function distanceForChange(problem: Problem, { side, index, a, b }: Pair): number {
  const constraint = problem[side].functions[index];
  const [first, second] = [constraint.value(a), constraint.value(b)];
  return problem.radius(Math.abs(first - second) - relativeError(8) * (Math.abs(first) + Math.abs(second)));
}

/** Each computed value is the exact value at a point within `error`, and the root magnifies the rounding of L. */
export function pairSlack(problem: Problem, pair: Pair): number {
  return 2 * pair.error + (CONSTANT_TOLERANCE / problem.beta) * distance(pair.a, pair.b);
}

export function refutes(problem: Problem, pair: Pair): boolean {
  return distanceForChange(problem, pair) > distance(pair.a, pair.b) + pairSlack(problem, pair);
}

export function describePair(problem: Problem, { side, index, a, b }: Pair): string[] {
  const constraint = problem[side].functions[index];
  const line = (name: string, y: Float64Array): string =>
    `${name} = ${showVector(y, 12)}, where ${side}[${index}] = ${showNumber(constraint.value(y), 12)}`;
  return [line("a", a), line("b", b)];
}

/** If β and L cannot be derived and sampling refutes them, a sentence that gives the two points. */
export function refuteModulus(problem: Problem): string | undefined {
  if (covers(problem.L, modulusAround(problem))) return undefined;
  const draws = Math.ceil(2000 / (problem.f.count + problem.g.count));
  const pair = samplePairs(problem, draws, seededRandom("refute", 0)).find((sample) => refutes(problem, sample));
  return (
    pair && `β = ${problem.beta} and L = ${problem.L} are refuted by ${describePair(problem, pair).join(", and ")}.`
  );
}

export function describeBall({ center, radius }: { center: ArrayLike<number>; radius: number }): string {
  return `the ball of radius ${showNumber(radius)} around ${showVector(center)}`;
}
