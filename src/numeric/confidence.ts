/** Tests that are valid at any sample size, with no assumption on the distribution. */

/** The most that a whole run's chance of a false alarm can be. */
export const RUN_FALSE_ALARM = 1e-9;

/**
 * The level of one statistical claim on one case. Five claims sample, and a run has at most 1e7 cases. The level does
 * not depend on the length of the run, so neither does the verdict on a case.
 */
export const CASE_LEVEL = RUN_FALSE_ALARM / (5 * 1e7);

function binomialDivergence(observed: number, p: number): number {
  const term = (a: number, b: number): number => (a === 0 ? 0 : a * Math.log(a / b));
  return term(observed, p) + term(1 - observed, 1 - p);
}

/** A p that the true chance is below with probability at most `level`: Chernoff's bound, inverted. */
export function proportionLowerBound(hits: number, trials: number, level: number): number {
  let low = 0;
  let high = hits / trials;
  for (let halving = 0; halving < 50 && hits > 0; halving++) {
    const p = (low + high) / 2;
    if (trials * binomialDivergence(hits / trials, p) >= -Math.log(level)) low = p;
    else high = p;
  }
  return low;
}

const bands = new Map<string, number[]>();

/** Lower bounds on P(Y ≥ the i-th smallest draw) that hold for all i together. */
export function tailBand(trials: number, level: number): number[] {
  const key = `${trials} ${level}`;
  let band = bands.get(key);
  if (band === undefined) {
    band = Array.from({ length: trials }, (_, i) => proportionLowerBound(trials - i, trials, level / trials));
    bands.set(key, band);
  }
  return band;
}

/** A lower confidence bound on the mean of a non-negative Y: E Y = ∫ P(Y ≥ t) dt, with the band for the tail. */
export function meanLowerBound(draws: ArrayLike<number>, level: number): number {
  const sorted = new Float64Array(draws).sort();
  const band = tailBand(sorted.length, level);
  let bound = 0;
  for (let i = 0; i < sorted.length; i++) bound += (sorted[i] - (i > 0 ? sorted[i - 1] : 0)) * band[i];
  return bound;
}

/**
 * The log of a likelihood ratio against "each draw is uniform on `outcomes` values, whatever came before". The
 * alternative predicts each draw from the counts so far in its context (the Krichevsky–Trofimov rule). Under
 * uniformity the ratio is a martingale of mean 1, so it ever reaches 1/level with probability at most level
 * (Ville's inequality), even if the solver decides when to stop drawing.
 */
export function evidenceAgainstUniform(
  draws: readonly number[],
  contexts: readonly number[],
  outcomes: number,
): number {
  const seen = new Map<number, { total: number; counts: number[] }>();
  let evidence = 0;
  let peak = 0;
  draws.forEach((draw, i) => {
    let context = seen.get(contexts[i]);
    if (context === undefined) {
      context = { total: 0, counts: new Array<number>(outcomes).fill(0) };
      seen.set(contexts[i], context);
    }
    evidence += Math.log((outcomes * (context.counts[draw] + 0.5)) / (context.total + outcomes / 2));
    context.counts[draw]++;
    context.total++;
    peak = Math.max(peak, evidence);
  });
  return peak;
}
