export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** The seeds 1 to N, with N from the command line. */
export function seedsFrom(argument: string | undefined, fallback: number): number[] {
  return Array.from({ length: Number(argument ?? fallback) }, (_, i) => i + 1);
}
