import { identity } from "../../src/edits/geometry.js";
import { inner, lengthOf, times } from "../../src/numeric/algebra.js";
import { range } from "../../src/numeric/vector.js";
import type { FamilyOptions } from "../family.js";
import { nearestPowerOfTwo } from "./algebra.js";
import type { Draw } from "./draw.js";

export function drawDimension(
  draw: Draw,
  { minDimension, maxDimension }: FamilyOptions,
  least = 1,
  most = Infinity,
): number {
  const low = Math.max(least, minDimension);
  return draw.int(low, Math.max(low, Math.min(most, maxDimension)));
}

/** Orthogonal integer rows of one length: a reflection in an integer vector v, times ⟨v, v⟩. */
export function orthogonalRows(draw: Draw, n: number): number[][] {
  const v = draw.direction(n, 2);
  const square = inner(v, v);
  return v.map((vi, i) => v.map((vj, j) => (i === j ? square : 0) - 2 * vi * vj + 0));
}

/** An isometry with exact entries, so that ‖A‖ is exactly 1. */
export function signedPermutation(draw: Draw, n: number): number[][] {
  return draw.shuffle(identity(n)).map((row) => times(draw.pick([-1, 1]), row));
}

type MatrixKind = (draw: Draw, m: number, n: number) => number[][];

const dense: MatrixKind = (draw, m, n) => draw.list(m, () => draw.grid(n, 4, 1 / 4));

/** The entries are scaled so that the norm is near 1. */
const balanced: MatrixKind = (draw, m, n) => {
  const factor = 1 / nearestPowerOfTwo(0.6 * (Math.sqrt(m) + Math.sqrt(n)));
  return dense(draw, m, n).map((row) => times(factor, row));
};

function scaledRows(scale: (draw: Draw, row: number) => number): MatrixKind {
  return (draw, m, n) => dense(draw, m, n).map((row, i) => times(scale(draw, i), row));
}

function scaled(least: number, most: number): MatrixKind {
  return (draw, m, n) => {
    const factor = 2 ** draw.int(least, most);
    return balanced(draw, m, n).map((row) => times(factor, row));
  };
}

const rankDeficient: MatrixKind = (draw, m, n) => {
  const rank = draw.int(1, Math.max(1, Math.min(m, n) - 1));
  const columns = draw.list(n, () => draw.grid(rank, 2, 1 / 2));
  return draw.list(m, () => draw.direction(rank, 2)).map((row) => columns.map((column) => inner(row, column)));
};

/** Singular values 1, 1 − gap, 1 − 2 gap, …, on which a truncated power method comes out low. */
const closeSingularValues: MatrixKind = (draw, m, n) => {
  const rows = orthogonalRows(draw, n);
  const factor = draw.pick([1, 2, 4]) / nearestPowerOfTwo(lengthOf(rows[0]));
  const gap = 2 ** -draw.int(7, 12);
  return range(m).map((i) => times(i < n ? factor * (1 - i * gap) : 0, rows[i % n]));
};

const zeroRows = scaledRows((draw, row) => (row === 1 || draw.chance(1 / 3) ? 0 : 1));
const unevenRows = scaledRows((draw) => 2 ** draw.int(-3, 3));
const illConditioned = scaledRows((draw, row) => (row === 0 ? 1 : 2 ** -draw.int(6, 14)));

const GENTLE: readonly MatrixKind[] = [
  balanced,
  balanced,
  balanced,
  balanced,
  scaled(1, 1),
  scaled(-1, -1),
  zeroRows,
  zeroRows,
  unevenRows,
];
const ALL: readonly MatrixKind[] = [
  ...GENTLE,
  dense,
  rankDeficient,
  illConditioned,
  closeSingularValues,
  scaled(5, 8),
  scaled(-9, -5),
];

export function drawMatrix(draw: Draw, n: number, options: FamilyOptions): number[][] {
  if (draw.chance(1 / 12)) return identity(n);
  // A is often square, since only then can a solver use A in place of Aᵀ without an error of size.
  const m = draw.chance(1 / 3) ? n : drawDimension(draw, options);
  return draw.pick(options.gentle ? GENTLE : ALL)(draw, m, n);
}
