import type { ClaimReport, Counterexample, Report, SearchReport } from "../results/report.js";
import { caseLines } from "./case-lines.js";
import { awkwardCounts } from "./coverage.js";
import { iterateTable } from "./iterate-table.js";
import { continued, oneLine, type Paint, PLAIN, printable, type Style, wrap } from "./terminal.js";
import {
  alsoWorthShowing,
  COUNTS,
  eachFailure,
  failureLines,
  headline,
  isAlwaysSkipped,
  isFiniteTightness,
  remarks,
  showTightness,
  skippedReasons,
  verdictLabel,
  verdictSentence,
  verdictWord,
  withTightness,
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
/** One fault breaks many claims. After this many are shown in full, the rest get a line or two. */
const SHOWN_IN_FULL = 3;
const LONGEST_PART = 400;
const LAST_ITERATES = 6;
const ENTRIES_OF_AN_ITERATE = 4;

/** Pads each cell to its column's width, on the right in the first `leftAligned` columns and otherwise on the left. */
export function aligned(rows: readonly string[][], leftAligned: number): string[][] {
  const widths = rows[0].map((_, i) => Math.max(...rows.map((row) => row[i].length)));
  return rows.map((row) => row.map((cell, i) => (i < leftAligned ? cell.padEnd(widths[i]) : cell.padStart(widths[i]))));
}

function table(claims: readonly ClaimReport[], { paint }: TextStyle): string[] {
  if (claims.length === 0) return [];
  const head = ["claim", "verdict", "held", "violated", "inconcl.", "skipped", "tightness"];
  const rows = claims.map((claim) => [
    oneLine(claim.id),
    verdictWord(claim),
    ...COUNTS.map((name) => String(claim[name])),
    showTightness(claim.tightness),
  ]);
  const [titles, ...padded] = aligned([head, ...rows], 2);
  return [
    paint("bold", titles.join("  ")),
    ...padded.map(([id, word, ...counts]) => [id, paint(STYLES[word.trimEnd()], word), ...counts].join("  ")),
  ];
}

/** A remark gets a bullet, since it may begin with a file name that could pass for a verdict. */
export function remarkLines(remark: string, { width }: TextStyle): string[] {
  return wrap(`- ${remark}`, width, "", "  ");
}

/** Claims that no case reached, grouped by the reason. */
function skippedLines(claims: readonly ClaimReport[], style: TextStyle): string[] {
  const groups = new Map<string, string[]>();
  for (const claim of claims)
    groups.set(skippedReasons(claim), [...(groups.get(skippedReasons(claim)) ?? []), claim.id]);
  return [...groups].flatMap(([reason, ids]) => remarkLines(oneLine(`Skipped (${reason}): ${ids.join(", ")}.`), style));
}

function iterateLines(counterexample: Counterexample): string[] {
  const iterates = iterateTable(counterexample, LAST_ITERATES, ENTRIES_OF_AN_ITERATE);
  if (iterates === undefined) return [];
  const { head, rows, first } = iterates;
  return [
    first === 1 ? "  the iterates:" : "  the last iterates:",
    ...aligned([head, ...rows.map(({ cells }) => cells)], 0).map((cells, i) =>
      `    ${cells.join("  ")}${rows[i - 1]?.fails ? "  ← fails" : ""}`.trimEnd(),
    ),
  ];
}

/** One claim's failure. Commands and cases are never wrapped, so that they can be copied. */
export function failureText(claim: ClaimReport, { paint, width }: TextStyle = DEFAULT_STYLE, full = true): string[] {
  const { id, statement, counterexample } = claim;
  if (counterexample === undefined) return [];
  const prose = (lines: string[], indent = "  "): string[] =>
    lines.flatMap((line) => wrap(line, Math.max(width, 120), indent, "  "));
  const verbatim = (lines: string[], indent: string): string[] =>
    lines.flatMap((line) => printable(line).split("\n")).map((line) => indent + line);
  const repeat = (command: string | undefined, indent: string): string[] =>
    command === undefined ? [] : [`${indent}repeat: ${oneLine(command)}`];
  const title = paint(STYLES[verdictWord(claim)], paint("bold", `✗ ${oneLine(id)}`));
  if (!full)
    return [title, ...prose(failureLines(counterexample).slice(0, 2)), ...repeat(counterexample.command, "  ")];
  const output = counterexample.failure.output?.trimEnd().split("\n").slice(-12);
  const mostSevere = alsoWorthShowing(claim);
  return [
    title,
    ...wrap(continued(statement), width, "  ").map((line) => paint("dim", line)),
    ...prose(failureLines(counterexample)),
    `  the case${counterexample.index === undefined ? "" : `, ${counterexample.unrepeatable ? "from" : "shrunk from"} case ${counterexample.index}`}:`,
    ...verbatim(caseLines(counterexample, LONGEST_PART), "    "),
    ...iterateLines(counterexample),
    ...(output ? ["  the solver's output ended:", ...verbatim(output, "    | ")] : []),
    ...repeat(counterexample.command, "  "),
    ...(mostSevere?.failure.left !== undefined
      ? [
          `  the most severe${mostSevere.index === undefined ? "" : `, case ${mostSevere.index}`}${withTightness(mostSevere)}:`,
          ...prose(failureLines(mostSevere).slice(1, 2), "    "),
          ...repeat(mostSevere.command, "    "),
        ]
      : []),
  ];
}

function searchLines({ progress, best }: SearchReport, found: boolean, { width }: TextStyle): string[] {
  const rises = progress.filter(({ tightness }) => isFiniteTightness(tightness));
  const shown = rises.length > 8 ? [...rises.slice(0, 2), ...rises.slice(-6)] : rises;
  const history = shown.map(({ cases, tightness }) => `${showTightness(tightness)} at ${cases}`).join(", ");
  return [
    ...(rises.length > 0 ? wrap(`Best tightness, by cases tried: ${history}.`, width, "", "  ") : []),
    ...(best && !found ? ["The tightest case:", ...caseLines(best, LONGEST_PART).map((line) => `  ${line}`)] : []),
  ];
}

/** The report for a terminal. The verdict comes last, so that it stays in view above the prompt. */
export function formatReport(report: Report, style: TextStyle = DEFAULT_STYLE): string {
  const { paint, width } = style;
  const failed = report.claims.filter(({ counterexample }) => counterexample !== undefined);
  const skipped = report.claims.filter(isAlwaysSkipped);
  const awkward = awkwardCounts(report).map(([trait, count]) => `${trait} (${count})`);
  const said = [...remarks(report), ...(awkward.length > 0 ? [oneLine(`Awkward cases: ${awkward.join(", ")}.`)] : [])];
  const label = verdictLabel(report);
  const verdict = wrap(`${label}  ${verdictSentence(report)}`, width, "", "  ")
    .join("\n")
    .replace(label, paint(STYLES[report.verdict], paint("bold", label)));
  const sections = [
    [paint("bold", headline(report))],
    table(
      report.claims.filter((claim) => !skipped.includes(claim)),
      style,
    ),
    [...skippedLines(skipped, style), ...said.flatMap((remark) => remarkLines(remark, style))],
    report.search ? searchLines(report.search, failed.length > 0, style) : [],
    ...failed.flatMap((claim, i) => eachFailure(claim).map((each) => failureText(each, style, i < SHOWN_IN_FULL))),
    [verdict],
  ];
  return `${sections
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join("\n"))
    .join("\n\n")}\n`;
}
