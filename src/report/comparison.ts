import { showNumber } from "../numeric/digits.js";
import { ratiosToBest, type SolverComparison, type Standing } from "../results/standings.js";
import { plural } from "./counting.js";
import { continued, oneLine } from "./terminal.js";
import { aligned, remarkLines, type TextStyle } from "./text.js";

export const COLUMNS = ["solver", "solved", "share", "median steps", "median time", "fewest steps on"];

export function comparisonHeadline({ solvers, cases, accepts, seed, partial }: SolverComparison): string {
  const run = `${plural(cases, "case")} of the class "${accepts}"${partial ? ", interrupted" : ""}`;
  return `fejer compare · ${plural(solvers.length, "solver")} · ${run} · seed ${seed}`;
}

/** The solvers whose steps can be counted. Some solvers show their last point only. */
export function showingSteps({ solvers }: SolverComparison): Standing[] {
  return solvers.filter(({ medianSteps, solved }) => medianSteps !== null || solved === 0);
}

function showTime(seconds: number): string {
  return seconds < 1 ? `${showNumber(1000 * seconds, 2)} ms` : `${showNumber(seconds, 2)} s`;
}

export function comparisonRows(comparison: SolverComparison): string[][] {
  const counted = showingSteps(comparison);
  const wins = ratiosToBest(counted, "steps").map((ratios) => ratios.filter((ratio) => ratio === 1).length);
  return comparison.solvers.map((standing) => {
    const { name, solved, cases, medianSteps, medianSeconds } = standing;
    // Rounded inwards, so that 100% means every case and 0% none.
    const percent =
      solved < cases ? Math.min(99, Math.max(Math.sign(solved), Math.round((100 * solved) / cases))) : 100;
    return [
      oneLine(name),
      `${solved} of ${cases}`,
      cases > 0 ? `${percent}%` : "–",
      String(medianSteps ?? "–"),
      medianSeconds === null ? "–" : showTime(medianSeconds),
      counted.includes(standing) ? plural(wins[counted.indexOf(standing)], "case") : "–",
    ];
  });
}

export function comparisonRemarks(comparison: SolverComparison): string[] {
  const counted = showingSteps(comparison);
  return [
    "A case is solved at the first iterate within its tolerance, by our own evaluation. Medians are over the cases that a solver solved.",
    "A step is one iterate, whatever work it takes. Times include the messages to and from a solver.",
    ...comparison.solvers
      .filter((standing) => !counted.includes(standing))
      .map(({ name }) => `${oneLine(name)} shows its last point only, so its steps are not known.`),
    ...comparison.notes.map(continued),
  ];
}

export function formatComparison(comparison: SolverComparison, style: TextStyle): string {
  const { paint } = style;
  // The rows are numbered, so that a solver's name cannot begin a line and pass for a verdict.
  const numbered = comparisonRows(comparison).map((cells, i) => [String(i + 1), ...cells]);
  const [titles, ...rows] = aligned([["#", ...COLUMNS], ...numbered], 2).map((cells) => cells.join("  "));
  const remarks = comparisonRemarks(comparison).flatMap((remark) => remarkLines(remark, style));
  const headline = paint("bold", comparisonHeadline(comparison));
  return [headline, "", paint("bold", titles), ...rows, "", ...remarks, ""].join("\n");
}
