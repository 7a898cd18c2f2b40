/** Every allowance for rounding, derived from unit roundoff. Nothing else in the project holds a tolerance. */

export const UNIT_ROUNDOFF = 2 ** -53;
export const SINGLE_ROUNDOFF = 2 ** -24;
/** For doubles that came from another program, perhaps as text: MATLAB's and R's JSON keeps 15 digits. */
export const TEXT_ROUNDOFF = 5e-15;

/**
 * Relative error of a formula of `operations` roundings, in any order. The textbook bound is
 * operations · u to first order; twice that covers the higher orders and a `pow` good to one ulp.
 */
export function relativeError(operations: number, unit = UNIT_ROUNDOFF): number {
  return 2 * operations * unit;
}

/**
 * The relative error, in norm, of forming and factorising a matrix whose entries each take `operations` roundings. It
 * grows with their square root (Higham and Mary, SIAM J. Sci. Comput. 41, 2019). The worst case would need the roundings
 * of every entry to agree in sign, and to lie along the weakest singular vector.
 */
export function normwiseError(operations: number, unit = UNIT_ROUNDOFF): number {
  return relativeError(Math.sqrt(operations), unit);
}

/**
 * The effective unit roundoff in a formula of `operations` roundings, for data read as text. A double is printed to 15
 * digits once, however long a sum it enters. A step is made of six such numbers: an entry of A, of a normal and of the
 * point, an offset, and the value and the normal in a reply.
 */
export function plainUnit(operations: number, unit: number): number {
  return unit === TEXT_ROUNDOFF ? Math.min(unit, UNIT_ROUNDOFF + (6 * unit) / operations) : unit;
}

/**
 * Error of a signed distance at x, in units of x, when `size` bounds ‖x‖ and the data involved.
 * Ax costs n roundings, the inner product or norm after it m, and normalising the data and subtracting 4 more.
 */
export function gaugeError(n: number, m: number, size: number, unit = UNIT_ROUNDOFF): number {
  return relativeError(n + m + 4, unit) * size;
}

/**
 * How far a computed step may land from the exact step (3.4), when the point it starts from is known to `input`.
 *
 * The radius r = (f⁺/L)^(1/β) changes by at most 1/β times the change in the signed distance, and the normal
 * times r by at most once more. The weights of a side sum to 1 and λ max(1, ‖A‖²) < 1, so each of the two sides
 * passes that on undiminished at worst, and x itself passes on the input error once. The projection does not expand it.
 */
export function stepError(input: number, beta: number): number {
  return input * (1 + 2 * (1 + 1 / beta));
}

/** Error of summing `terms` weighted normals, applying Aᵀ and projecting, for vectors up to `size`. */
export function summationError(terms: number, size: number, unit = UNIT_ROUNDOFF): number {
  return relativeError(terms + 4, unit) * size;
}

/**
 * Slack for a bound on the fall of a squared distance from `before` to `after`, when each end is off by up to `error`.
 * The fall moves by 2 error (before + after) + 2 error². The bound's own terms are at most before², with radii off
 * by no more than `error` in the same units, which is as much again.
 */
export function squareSlack(error: number, before: number, after: number): number {
  return 4 * error * (before + after + error);
}

/** A difference this many times its slack is plain to see. Search and shrinking prefer such failures. */
export const BEYOND_DOUBT = 1000;

/** A few perturbed runs only sample how far rounding can move a result, so the spread seen is multiplied by this. */
export const SAMPLING_ROOM = 4;

/** About √u. It decides what is worth refining, and no verdict rests on it. */
export const HALF_THE_DIGITS = 2 ** -26;

/** A value whose relative error is below this is roughly right. A larger error leaves the value of no use. */
export const TWO_DIGITS = 2 ** -7;

/** Room for the rounding in a derived constant (L, κ) when it is compared with a stated one. */
export const CONSTANT_TOLERANCE = relativeError(64);

/** Relative error of x^(1/β) and the like when x is a derived constant. */
export function powerError(beta: number): number {
  return (2 * CONSTANT_TOLERANCE) / beta;
}
