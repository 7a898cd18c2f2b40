import { UNIT_ROUNDOFF } from "./rounding.js";
import { addScaled, dot, norm, setScaled, type Vector } from "./vector.js";

export interface Span {
  /** Orthonormal. */
  basis: Vector[];
  /** For each vector given, its coordinates in the basis as it stood after that vector. */
  coordinates: number[][];
  /** Which of the vectors given added a dimension. */
  independent: number[];
}

/** Gram–Schmidt, twice over for each vector. One whose remainder is rounding noise adds nothing. */
export function span(vectors: readonly Vector[]): Span {
  const result: Span = { basis: [], coordinates: [], independent: [] };
  vectors.forEach((vector, index) => {
    const rest = vector.slice();
    const coordinates = result.basis.map(() => 0);
    for (let pass = 0; pass < 2; pass++) {
      result.basis.forEach((direction, j) => {
        const along = dot(direction, rest);
        coordinates[j] += along;
        addScaled(rest, -along, direction);
      });
    }
    const length = norm(rest);
    if (length > 256 * vector.length * UNIT_ROUNDOFF * norm(vector)) {
      setScaled(rest, 1 / length, rest);
      result.basis.push(rest);
      result.independent.push(index);
      coordinates.push(length);
    }
    result.coordinates.push(coordinates);
  });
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
