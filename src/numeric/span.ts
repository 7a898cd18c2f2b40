import { UNIT_ROUNDOFF } from "./rounding.js";
import { addScaled, argmax, axis, dot, norm, range, setScaled, type Vector } from "./vector.js";

export interface Span {
  /** Orthonormal. */
  basis: Vector[];
  /** For each vector given, its coordinates in the basis as it stood after that vector. */
  coordinates: number[][];
  /** Which of the vectors given added a dimension. */
  independent: number[];
}

function isNoise(remainder: number, vector: Vector, share = 256 * vector.length * UNIT_ROUNDOFF): boolean {
  return !(remainder > share * norm(vector));
}

/** Takes out of `rest` its part along each direction of the basis, and adds those parts to `coordinates`. */
function orthogonalise(rest: Vector, basis: readonly Vector[], coordinates: number[]): void {
  basis.forEach((direction, j) => {
    const along = dot(direction, rest);
    coordinates[j] += along;
    addScaled(rest, -along, direction);
  });
}

/** Gram–Schmidt, twice over for each vector. One whose remainder is rounding noise adds nothing. */
export function span(vectors: readonly Vector[]): Span {
  const result: Span = { basis: [], coordinates: [], independent: [] };
  vectors.forEach((vector, index) => {
    const rest = vector.slice();
    const coordinates = result.basis.map(() => 0);
    for (let pass = 0; pass < 2; pass++) orthogonalise(rest, result.basis, coordinates);
    const length = norm(rest);
    if (!isNoise(length, vector)) {
      setScaled(rest, 1 / length, rest);
      result.basis.push(rest);
      result.independent.push(index);
      coordinates.push(length);
    }
    result.coordinates.push(coordinates);
  });
  return result;
}

/**
 * Gram–Schmidt that always takes next the vector that is farthest in angle from those taken. So two nearly parallel
 * vectors are both taken only if nothing better spans their plane. A remainder below the share `noise` of its vector
 * adds nothing.
 */
export function spanByPivoting(vectors: readonly Vector[], noise?: number): Span {
  const rests = vectors.map((vector) => vector.slice());
  const lengths = vectors.map(norm);
  const result: Span = { basis: [], coordinates: vectors.map(() => []), independent: [] };
  for (let waiting = range(vectors.length); waiting.length > 0 && result.basis.length < vectors[0].length; ) {
    const index = waiting[argmax(waiting.map((i) => norm(rests[i]) / lengths[i] || 0))];
    const rest = rests[index];
    orthogonalise(rest, result.basis, result.coordinates[index]);
    const length = norm(rest);
    if (isNoise(length, vectors[index], noise)) break;
    setScaled(rest, 1 / length, rest);
    result.basis.push(rest);
    result.independent.push(index);
    result.coordinates[index].push(length);
    waiting = waiting.filter((i) => i !== index);
    for (const i of waiting) {
      const along = dot(rest, rests[i]);
      result.coordinates[i].push(along);
      addScaled(rests[i], -along, rest);
    }
  }
  return result;
}

/** Coordinates of the shortest x with ⟨vectors[i], x⟩ = values[i] for each independent i. */
export function solveInSpan({ coordinates, independent }: Span, values: ArrayLike<number>): number[] {
  const solution: number[] = [];
  independent.forEach((index, j) => {
    let rest = values[index];
    for (let k = 0; k < j; k++) rest -= coordinates[index][k] * solution[k];
    solution.push(rest / coordinates[index][j]);
  });
  return solution;
}

/** For each independent vector i, how far the x of `solveInSpan` moves when values[i] alone is off by errors[i]. */
export function displacements(spanned: Span, errors: readonly number[]): number[] {
  return spanned.independent.map((i) => Math.hypot(...solveInSpan(spanned, axis(errors.length, i, errors[i]))));
}

/** How far the intersection of hyperplanes with these normals moves when each moves by one unit; at least 1. */
export function conditionOf(normals: readonly Vector[], spanned: Span): number {
  return Math.max(1, Math.hypot(...displacements(spanned, normals.map(norm))));
}
