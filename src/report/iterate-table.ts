import { isDeepStrictEqual } from "node:util";
import { digitsToTellApart, showNumber } from "../numeric/digits.js";
import { MOST_ROWS } from "../results/evidence.js";
import type { Counterexample } from "../results/report.js";
import { oneLine } from "./terminal.js";

/** The run up to a failure, as cells of text. */
interface IterateTable {
  head: string[];
  /** Iterates that read alike share a row. */
  rows: { cells: string[]; fails: boolean }[];
  first: number;
}

type Value = number | number[] | undefined;

/** Enough digits to show the last move of a sequence, however far from the origin it is. */
function digitsFor(values: readonly Value[]): number {
  const vectors = values.flatMap((value) => (value === undefined ? [] : [[value].flat()]));
  for (let i = vectors.length - 1; i > 0; i--) {
    const needed = vectors[i].flatMap((now, j) =>
      now === vectors[i - 1][j] ? [] : [digitsToTellApart(now, vectors[i - 1][j])],
    );
    if (needed.length > 0) return needed.reduce((least, digits) => Math.min(least, digits));
  }
  return 6;
}

function cellsOf(values: readonly Value[], mostEntries: number, digits?: number): string[] {
  const shownDigits =
    digits ?? digitsFor(values.map((value) => (Array.isArray(value) ? value.slice(0, mostEntries) : value)));
  return values.map((value) => {
    if (value === undefined) return "";
    const entries = [value].flat();
    const shown = entries.slice(0, mostEntries).map((entry) => showNumber(entry, shownDigits));
    return entries.length === 1 ? shown[0] : `[${shown.join(", ")}${entries.length > mostEntries ? ", …" : ""}]`;
  });
}

/** The k of a path's first iterate. If a file does not store that k, the failing step shows how much was cut. */
export function firstOfPath({ path, pathFrom, failure: { step = 0, left } }: Counterexample): number {
  return pathFrom ?? (left === undefined || path.length < MOST_ROWS ? 1 : Math.max(1, step + 2 - path.length));
}

/** The last rows of iterates, with the solver's extras and both sides. Undefined if no step was taken. */
export function iterateTable(found: Counterexample, mostRows: number, mostEntries: number): IterateTable | undefined {
  const { path, extras = [], failure } = found;
  const { step, left = 0, right = 0, sides = [] } = failure;
  if (path.length < 2) return undefined;
  const from = firstOfPath(found);
  const last = from + path.length - 1;
  const first = Math.max(Math.min(from, sides[0]?.k ?? from), last + 1 - MOST_ROWS);
  const ks = Array.from({ length: last - first + 1 }, (_, i) => first + i);
  const sidesAt = new Map(sides.map((row) => [row.k, row]));
  const column = (title: string, at: (k: number) => Value, digits?: number): string[] => [
    title,
    ...cellsOf(ks.map(at), mostEntries, digits),
  ];
  const columns = [
    column("x_k", (k) => path[k - from]),
    ...[...new Set(extras.flatMap(Object.keys))].map((name) => column(oneLine(name), (k) => extras[k - from]?.[name])),
    ...(["left", "right"] as const).map((side) =>
      column(side, (k) => sidesAt.get(k)?.[side], digitsToTellApart(left, right)),
    ),
  ].filter(([, ...cells]) => cells.some((cell) => cell !== ""));
  const alike: { from: number; to: number; cells: string[] }[] = [];
  ks.forEach((k, i) => {
    const cells = columns.map((column) => column[i + 1]);
    const before = alike.at(-1);
    if (before && k !== step && before.to !== step && isDeepStrictEqual(cells, before.cells)) before.to = k;
    else alike.push({ from: k, to: k, cells });
  });
  const shown = alike.slice(-mostRows);
  return {
    head: ["k", ...columns.map(([title]) => title)],
    rows: shown.map(({ from, to, cells }) => ({
      cells: [from === to ? `${to}` : `${from}–${to}`, ...cells],
      fails: to === step,
    })),
    first: shown[0].from,
  };
}
