import { plus, times } from "../../src/numeric/algebra.js";
import { scaleOf } from "../parts/algebra.js";
import type { Draw } from "../parts/draw.js";
import { type Awkward, hasTie } from "./features.js";

/** The matrices and vectors of an awkward case, at an ordinary scale. */

const quarters = (draw: Draw, most: number): number => draw.int(1, most) / 4;
const signed = (draw: Draw, most: number): number => draw.pick([-1, 1]) * quarters(draw, most);

/** Under a tie, the second entry is made equal to the first. */
export function tied<T>(row: Awkward, entries: T[]): T[] {
  return hasTie(row) ? entries.with(1, entries[0]) : entries;
}

function entryOf(draw: Draw, { entries }: Awkward, [i, j]: number[], [m, n]: number[], isUpper: boolean): number {
  if (entries === "unit triangular")
    return i === j ? 1 : j > i === isUpper || Math.max(i, j) >= Math.min(m, n) ? signed(draw, 4) : 0;
  // The diagonal wraps round, so that no row and no column is empty.
  const onDiagonal = m < n ? j % m === i : i % n === j;
  if (entries === "diagonal") return Number(onDiagonal);
  if (entries === "sparse") return onDiagonal || draw.chance(1 / Math.max(4, n)) ? signed(draw, 4) : 0;
  if (entries === "equal") return 1;
  if (entries === "mixed" || entries === "zero-sum") return signed(draw, 4);
  return (entries === "positive" ? 1 : -1) * quarters(draw, 4);
}

/** A matrix with the row's entries and repeats, whose longest row or else diagonal is near 1. `zeroColumn` may be −1. */
export function drawPattern(draw: Draw, row: Awkward, m: number, n: number, zeroColumn: number): number[][] {
  const { entries, repeats } = row;
  const balancing = zeroColumn === n - 1 ? 0 : n - 1;
  const isUpper = draw.chance(1 / 2);
  let rows = draw.list(m, (i) => {
    const line = draw.list(n, (j) => (j === zeroColumn ? 0 : entryOf(draw, row, [i, j], [m, n], isUpper)));
    if (hasTie(row)) line.fill((line[0] + line[1]) / 2, 0, 2);
    if (entries === "zero-sum") line[balancing] -= line.reduce((sum, entry) => sum + entry);
    return line;
  });
  if (m > 1 && repeats.endsWith("rows")) rows = rows.with(1, times(repeats === "opposite rows" ? -1 : 1, rows[0]));
  const scale = entries === "unit triangular" ? 1 : scaleOf(rows);
  return rows.map((line) => times(1 / scale, line));
}

/** The start less the solution. */
export function drawWay(draw: Draw, row: Awkward, n: number): number[] {
  const { signs, start, repeats } = row;
  const level = signed(draw, 8);
  const unit = row.solution === "whole" ? 4 : 1;
  const entry = { mixed: () => signed(draw, 8), above: () => quarters(draw, 8), below: () => -quarters(draw, 8) };
  const way = draw.list(n, signs === "level" ? () => level : entry[signs]);
  // A sorting projection keeps the largest entries, and may keep those alone.
  if (repeats === "largest entries tied" && signs === "mixed") way[0] = draw.pick([2, 4]);
  if (repeats === "least entries tied" && signs === "mixed") way[0] = -1 / 4;
  return times(unit * (start === "near" ? 2 ** -8 : start === "far" ? 2 ** 8 : 1), tied(row, way));
}

export function drawSolution(draw: Draw, row: Awkward, n: number): number[] {
  const level = signed(draw, 16);
  const entry: Record<Awkward["solution"], (i: number) => number> = {
    mixed: () => signed(draw, 16),
    zero: () => 0,
    "some zeros": (i) => (i % 2 === 1 || (i > 2 && draw.chance(1 / 2)) ? 0 : signed(draw, 16)),
    positive: () => quarters(draw, 16),
    negative: () => -quarters(draw, 16),
    equal: () => level,
    whole: () => 4 * signed(draw, 4),
  };
  const solution = draw.list(n, entry[row.solution]).map((value) => (row.X === "simplex" ? Math.abs(value) : value));
  if (!hasTie(row) || row.solution === "zero" || row.solution === "equal") return solution;
  const isLargest = row.repeats === "largest entries tied";
  // The tied entries are moved past all the others. Where they are least, they stay above 0.
  const sign = row.solution === "negative" ? -1 : 1;
  const others = isLargest === sign > 0 ? solution : plus(solution, 1, solution.map(Math.sign));
  return others.fill(sign * (isLargest === sign > 0 ? 5 : 1), 0, 2);
}
