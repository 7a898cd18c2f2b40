import type { Report } from "./report.js";

/** Which pairs of features the cases of a run have covered. Pair i is bit i of a number, which is kept in hexadecimal. */
export type Pairs = NonNullable<Report["pairs"]>;

function pairsWith(total: number, bits: bigint): Pairs {
  return { total, covered: bits.toString(2).replaceAll("0", "").length, bits: bits.toString(16) };
}

export function pairsOf(total: number, covered: readonly number[]): Pairs {
  return pairsWith(
    total,
    covered.reduce((bits, pair) => bits | (1n << BigInt(pair)), 0n),
  );
}

export function addPairs(a: Pairs | undefined, b: Pairs | undefined): Pairs | undefined {
  if (a === undefined || b === undefined) return a ?? b;
  return pairsWith(a.total, BigInt(`0x${a.bits}`) | BigInt(`0x${b.bits}`));
}
