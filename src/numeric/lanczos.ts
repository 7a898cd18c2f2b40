import { tridiagonalEigenvalues } from "./eigenvalues.js";
import type { LinearMap } from "./linear-map.js";
import { gaussian, seededRandom } from "./random.js";
import { relativeError } from "./rounding.js";
import { addScaled, dot, norm, normalize, setScaled } from "./vector.js";

const MOST_STEPS = 256;
/** The relative excess over ‖A‖² at which the bound is accepted: before `CHEAP` multiplications, and after. */
const EXCESS = { cheap: 1e-13, costly: 1e-7 };
const CHEAP = 2 ** 25;
/** The chance that the bound on the norm is too low, for a matrix that was not built against the start vector. */
const RISK = 1e-9;

/** √(‖A‖₁ ‖A‖∞), which is never below ‖A‖, and is close for the difference operators on which Lanczos is slowest. */
function schurBound(A: LinearMap): number {
  const columnSums = new Float64Array(A.columns);
  let [largestRow, sum] = [0, 0];
  const add = (entry: number, j: number): void => {
    sum += Math.abs(entry);
    columnSums[j] += Math.abs(entry);
  };
  for (let i = 0; i < A.rows; i++) {
    sum = 0;
    A.forEachInRow(i, add);
    largestRow = Math.max(largestRow, sum);
  }
  const largestColumn = columnSums.reduce((a, b) => Math.max(a, b));
  return largestRow === largestColumn ? largestRow : Math.sqrt(largestRow) * Math.sqrt(largestColumn);
}

/**
 * The least t ≤ 1 at which the Lanczos polynomials stay positive until one reaches `level`, or else 1. Beyond such a
 * t that polynomial only grows. With an infinite level it is the largest Ritz value.
 */
function crossing(diagonal: readonly number[], beside: readonly number[], level: number): number {
  const isBeyond = (t: number): boolean => {
    for (let k = 0, value = 1, ratio = 1; k < diagonal.length; k++) {
      ratio = (t - diagonal[k] - (k > 0 ? beside[k - 1] / ratio : 0)) / beside[k];
      value *= ratio;
      if (!(ratio > 0) || value >= level) return ratio > 0;
    }
    return level === Infinity;
  };
  let [low, high] = [0, 1];
  for (let middle = 0.5; low < middle && middle < high; middle = (low + high) / 2) {
    if (isBeyond(middle)) high = middle;
    else low = middle;
  }
  return high;
}

/**
 * A bound on ‖A‖ from above, followed by a sketch of the other singular values, from products alone.
 *
 * Ritz values approach ‖A‖² from below, which is the unsafe side for (3.3). But the k-th Lanczos vector of the Gram
 * matrix G is p_k(G) v for the unit start v, so |γ p_k(‖A‖²)| ≤ 1, where γ is the part of v along the leading singular
 * vector. For a random v in d dimensions, |γ| < RISK / √d has a chance below RISK. Otherwise ‖A‖² is below the point
 * where p_k reaches √d / RISK, and that point comes down to ‖A‖² as the process converges. The argument needs only the
 * recurrence, so no basis is kept.
 */
export function boundedSpectrum(A: LinearMap): number[] {
  const scale = schurBound(A);
  if (scale === 0) return [0];
  const wide = A.rows < A.columns;
  const size = Math.min(A.rows, A.columns);
  const level = Math.sqrt(size) / RISK;
  const random = seededRandom("lanczos", 0);
  let current = normalize(new Float64Array(size).map(() => gaussian(random)));
  let [previous, next]: Float64Array[] = [new Float64Array(size), new Float64Array(size)];
  const between = new Float64Array(Math.max(A.rows, A.columns));
  const diagonal: number[] = [];
  const beside: number[] = [];
  // A dense matrix is small enough to afford the fullest sketch.
  const mayStop = A.entries < A.rows * A.columns;
  for (let k = 0; k < MOST_STEPS; k++) {
    if (wide) A.applyTransposed(current, between);
    else A.apply(current, between);
    for (let i = 0; i < between.length; i++) between[i] /= scale;
    if (wide) A.apply(between, next);
    else A.applyTransposed(between, next);
    for (let i = 0; i < size; i++) next[i] = next[i] / scale - (k > 0 ? beside[k - 1] * previous[i] : 0);
    diagonal.push(dot(next, current));
    addScaled(next, -diagonal[k], current);
    beside.push(norm(next));
    if (beside[k] === 0) break;
    const excess = k * A.entries < CHEAP ? EXCESS.cheap : EXCESS.costly;
    if (mayStop && crossing(diagonal, beside, level) <= crossing(diagonal, beside, Infinity) * (1 + excess)) break;
    setScaled(next, 1 / beside[k], next);
    [previous, current, next] = [current, next, previous];
  }
  const bound = Math.min(1, crossing(diagonal, beside, level) * (1 + relativeError(16)));
  const sketch = tridiagonalEigenvalues(diagonal, beside).reverse().slice(1, size);
  return [bound, ...sketch].map((square) => scale * Math.sqrt(Math.max(0, Math.min(bound, square))));
}
