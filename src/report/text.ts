import type { ClaimReport, Report, SearchReport } from "../engine/report.js";
import { type Paint, PLAIN, printable, type Style, wrap } from "./terminal.js";
import {
  caseLines,
  failureLines,
  headline,
  remarks,
  showTightness,
  skippedReasons,
  verdictLabel,
  verdictSentence,
  verdictWord,
} from "./wording.js";

export interface TextStyle {
  paint: Paint;
  width: number;
}

const DEFAULT_STYLE: TextStyle = { paint: PLAIN, width: 80 };
const STYLES: Record<string, Style> = {
  holds: "green",
  violated: "red",
  expected: "yellow",
  inconclusive: "yellow",
  skipped: "dim",
};
const COLUMNS = ["held", "violated", "inconclusive", "skipped"] as const;
/** One fault breaks many claims. After this many are shown in full, the rest get a line or two. */
const SHOWN_IN_FULL = 3;
const LONGEST_PART = 400;

function table(claims: readonly ClaimReport[], { paint }: TextStyle): string[] {
  if (claims.length === 0) return [];
  const head = ["claim", "verdict", "held", "violated", "inconcl.", "skipped", "tightness"];
  const rows = claims.map((claim) => [
    printable(claim.id),
    verdictWord(claim),
    ...COLUMNS.map((name) => String(claim[name])),
    showTightness(claim.tightness),
  ]);
  const widths = head.map((title, i) => Math.max(title.length, ...rows.map((row) => row[i].length)));
  const pad = (row: string[]): string[] =>
    row.map((cell, i) => (i < 2 ? cell.padEnd(widths[i]) : cell.padStart(widths[i])));
  return [
    paint("bold", pad(head).join("  ")),
    ...rows.map((row) =>
      pad(row)
        .map((cell, i) => (i === 1 ? paint(STYLES[row[1]], cell) : cell))
        .join("  "),
    ),
  ];
}

/** Claims that no case reached, grouped by the reason. */
function skippedLines(claims: readonly ClaimReport[], { width }: TextStyle): string[] {
  const groups = new Map<string, string[]>();
  for (const claim of claims)
    groups.set(skippedReasons(claim), [...(groups.get(skippedReasons(claim)) ?? []), claim.id]);
  return [...groups].flatMap(([reason, ids]) => wrap(`Skipped (${reason}): ${ids.join(", ")}.`, width, "", "  "));
}

/** One claim's failure. Commands and cases are never wrapped, so that they can be copied. */
export function failureText(claim: ClaimReport, { paint, width }: TextStyle = DEFAULT_STYLE, full = true): string[] {
  const { id, statement, counterexample, mostSevere } = claim;
  if (counterexample === undefined) return [];
  const prose = (lines: string[], indent = "  "): string[] =>
    lines.flatMap((line) => wrap(line, Math.max(width, 120), indent, "  "));
  const verbatim = (lines: string[], indent: string): string[] =>
    lines.flatMap((line) => printable(line).split("\n")).map((line) => indent + line);
  const repeat = (command: string | undefined, indent: string): string[] =>
    command === undefined ? [] : verbatim([`repeat: ${command}`], indent);
  const title = paint(STYLES[verdictWord(claim)], paint("bold", `✗ ${printable(id)}`));
  if (!full)
    return [title, ...prose(failureLines(counterexample).slice(0, 2)), ...repeat(counterexample.command, "  ")];
  const output = counterexample.failure.output?.trimEnd().split("\n").slice(-12);
  const different = mostSevere && JSON.stringify(mostSevere.failure) !== JSON.stringify(counterexample.failure);
  return [
    title,
    ...wrap(statement, width, "  ").map((line) => paint("dim", line)),
    ...prose(failureLines(counterexample)),
    `  the case${counterexample.index === undefined ? "" : `, shrunk from case ${counterexample.index}`}:`,
    ...verbatim(caseLines(counterexample, LONGEST_PART), "    "),
    ...(output ? ["  the solver's output ended:", ...verbatim(output, "    | ")] : []),
    ...repeat(counterexample.command, "  "),
    ...(different && mostSevere.failure.left !== undefined
      ? [
          `  the most severe${mostSevere.index === undefined ? "" : `, case ${mostSevere.index}`}, with tightness ${showTightness(mostSevere.failure.tightness)}:`,
          ...prose(failureLines(mostSevere).slice(1, 2), "    "),
          ...repeat(mostSevere.command, "    "),
        ]
      : []),
  ];
}

function searchLines({ progress, best }: SearchReport, found: boolean, { width }: TextStyle): string[] {
  const shown = progress.length > 8 ? [...progress.slice(0, 2), ...progress.slice(-6)] : progress;
  const history = shown.map(({ cases, tightness }) => `${showTightness(tightness)} at ${cases}`).join(", ");
  return [
    ...(progress.length > 0 ? wrap(`Best tightness, by cases tried: ${history}.`, width, "", "  ") : []),
    ...(best && !found
      ? ["The tightest case:", ...caseLines(best, LONGEST_PART).map((line) => `  ${printable(line)}`)]
      : []),
  ];
}

/** The report for a terminal. The verdict comes last, where the prompt leaves the eye. */
export function formatReport(report: Report, style: TextStyle = DEFAULT_STYLE): string {
  const { paint, width } = style;
  const failed = report.claims.filter(({ counterexample }) => counterexample !== undefined);
  const skipped = report.claims.filter(({ verdict, skipped: count }) => verdict === "skipped" && count > 0);
  const label = verdictLabel(report);
  const verdict = wrap(`${label}  ${verdictSentence(report)}`, width)
    .join("\n")
    .replace(label, paint(STYLES[report.verdict], paint("bold", label)));
  const sections = [
    wrap(headline(report), width, "", "  ").map((line) => paint("bold", line)),
    table(
      report.claims.filter((claim) => !skipped.includes(claim)),
      style,
    ),
    [...skippedLines(skipped, style), ...remarks(report).flatMap((remark) => wrap(remark, width, "", "  "))],
    report.search ? searchLines(report.search, failed.length > 0, style) : [],
    ...failed.map((claim, i) => failureText(claim, style, i < SHOWN_IN_FULL)),
    [verdict],
  ];
  return `${sections
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join("\n"))
    .join("\n\n")}\n`;
}
