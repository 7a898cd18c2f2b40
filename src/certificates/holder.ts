import type { ConstraintFunction } from "../geometry/functions/constraint-function.js";
import { DistanceFunction } from "../geometry/functions/distance.js";
import { isCurved, type Region } from "../geometry/pieces.js";
import type { Problem } from "../geometry/problem.js";
import { SIDES, type Side } from "../model/instance.js";
import { showNumber, showVector } from "../numeric/digits.js";
import { type Random, randomDirection, seededRandom } from "../numeric/random.js";
import { CONSTANT_TOLERANCE, gaugeError, relativeError } from "../numeric/rounding.js";
import { span } from "../numeric/span.js";
import { axis, distance, moved, norm, range, type Vector } from "../numeric/vector.js";

export function covers(L: number, modulus: number): boolean {
  return L >= modulus * (1 - CONSTANT_TOLERANCE);
}

/** A modulus on the neighbourhood of the solution that Lemma 2.1 needs. */
export function modulusAround(problem: Problem): number {
  return problem.region === problem.neighbourhood ? problem.derivedL : problem.modulusOn(problem.neighbourhood);
}

/** A modulus on X and AX alone, as Assumption 1 is printed. It is smaller where either is flat. */
export function modulusOnX(problem: Problem): number {
  const { n, A, f, g, beta, neighbourhood } = problem;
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
  return length <= radius ? y : moved(center, radius / length, moved(y, -1, center));
}

/** Partners for y: at random, and along the normal, where a modulus is pressed hardest. */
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

/** Pairs for every constraint, around `draws` points of the region each. */
export function samplePairs(problem: Problem, draws: number, random: Random): Pair[] {
  const pairs: Pair[] = [];
  for (const side of SIDES) {
    const region = problem.regionOf(side, problem.neighbourhood);
    const error = gaugeError(problem.n, problem.m, norm(region.center) + region.radius + problem[side].extent);
    problem[side].functions.forEach((constraint, index) => {
      for (let draw = 0; draw < draws; draw++) {
        const a = moved(region.center, region.radius * random(), randomDirection(random, region.center.length));
        for (const b of partners(constraint, a, region, random)) pairs.push({ side, index, a, b, error });
      }
    });
  }
  return pairs;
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
  const pair = samplePairs(problem, draws, seededRandom("refute", 0)).find(
    (sample) => distanceForChange(problem, sample) > distance(sample.a, sample.b) + pairSlack(problem, sample),
  );
  return (
    pair && `β = ${problem.beta} and L = ${problem.L} are refuted by ${describePair(problem, pair).join(", and ")}.`
  );
}

export function describeBall({ center, radius }: { center: ArrayLike<number>; radius: number }): string {
  return `the ball of radius ${showNumber(radius)} around ${showVector(center)}`;
}
