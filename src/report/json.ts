import { countNumbers } from "../model/count-numbers.js";
import type { Report } from "../results/report.js";

/** About 2 MB of JSON. */
const MOST_NUMBERS = 100_000;

/**
 * A report to print as JSON. A large instance stands in it only where it is the evidence: the figure, and a most severe
 * failure beside the smallest, would each copy it whole.
 */
export function slimmed(report: Report): Report {
  const unlessLarge = <T>(part: T): T | undefined => (countNumbers(part) > MOST_NUMBERS ? undefined : part);
  return {
    ...report,
    claims: report.claims.map((claim) => ({ ...claim, mostSevere: unlessLarge(claim.mostSevere) })),
    figure: unlessLarge(report.figure),
  };
}
