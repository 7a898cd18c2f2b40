import { countNumbers } from "../model/count-numbers.js";
import type { Report } from "../results/report.js";

/** About 2 MB of JSON. */
const MOST_NUMBERS = 100_000;

/**
 * A report to print as JSON. The figure and the most severe failure each hold a copy of their instance, so they are
 * left out when large. The smallest counterexample is always kept.
 */
export function withoutLargeCopies(report: Report): Report {
  const unlessLarge = <T>(part: T): T | undefined => (countNumbers(part) > MOST_NUMBERS ? undefined : part);
  return {
    ...report,
    claims: report.claims.map((claim) => ({ ...claim, mostSevere: unlessLarge(claim.mostSevere) })),
    figure: unlessLarge(report.figure),
  };
}
