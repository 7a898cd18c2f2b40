import * as Plot from "@observablehq/plot";
import { type Result, ratiosToBest, type SolverComparison, type Standing } from "../../results/standings.js";
import { COLUMNS, comparisonHeadline, comparisonRemarks, comparisonRows, showingSteps } from "../comparison.js";
import { drawChart, figureOf, type Key, lineStyle, PALETTE, type Stroke } from "./chart.js";
import { page } from "./document.js";
import { countAxis } from "./log-chart.js";
import { html, type Markup } from "./markup.js";

/** Performance profiles often coincide, so each gets its own dashes and cannot hide another. */
const STROKES: readonly Stroke[] = ["solid", "dashed", "mixed", "dotted"];
/** More corners than this cannot be seen. */
const MOST_CORNERS = 400;

function profile(comparison: SolverComparison, solvers: readonly Standing[], cost: keyof Result, word: string): Markup {
  const ratios = ratiosToBest(solvers, cost);
  const end = 1.5 * Math.max(2, ...ratios.map((list) => list.at(-1) ?? 1));
  const keys = solvers.map((standing): Key & { symbol: Stroke } => {
    const i = comparison.solvers.indexOf(standing);
    return { label: standing.name, colour: PALETTE[i % PALETTE.length], symbol: STROKES[i % STROKES.length] };
  });
  const lines = ratios.map((list, i) => {
    const stride = Math.ceil(list.length / MOST_CORNERS);
    const first = list.lastIndexOf(1) + 1;
    const corners = list
      .map((ratio, j) => [ratio, j + 1])
      .filter(([, j]) => j > first && (list.length - j) % stride === 0);
    const points = [[1, first], ...corners, [end, list.length]].map(([x, count]) => [x, count / comparison.cases]);
    return Plot.line(points, { ...lineStyle(keys[i].colour, keys[i].symbol), curve: "step-after" });
  });
  const chart = drawChart(`The share of cases solved within a multiple of the best solver's ${word}`, {
    height: 270,
    x: countAxis(`multiple of the best solver's ${word}`, end),
    y: { domain: [0, 1], ticks: [0, 0.25, 0.5, 0.75, 1], tickFormat: (y: number) => `${100 * y}%`, label: null },
    grid: true,
    marks: lines,
  });
  return figureOf({ title: `Cases solved, by ${word}`, chart, keys });
}

/** The comparison as one page that works offline. */
export function renderComparison(comparison: SolverComparison): string {
  const headline = comparisonHeadline(comparison);
  const rows = comparisonRows(comparison).map(
    ([name, ...cells]) => html`<tr><th scope="row">${name}</th>${cells.map((cell) => html`<td>${cell}</td>`)}</tr>`,
  );
  const counted = showingSteps(comparison);
  return page(
    headline,
    html`<header>
      <div class="verdict skipped"><h1>Solvers compared</h1><p class="headline">${headline}</p></div>
      <ul class="remarks">${comparisonRemarks(comparison).map((remark) => html`<li>${remark}</li>`)}</ul>
    </header>`,
    [
      html`<section id="solvers">
        <h2>The solvers</h2>
        <table><thead><tr>${COLUMNS.map((title) => html`<th>${title}</th>`)}</tr></thead><tbody>${rows}</tbody></table>
      </section>`,
      comparison.cases > 0 &&
        html`<section id="profiles">
        <h2>Performance profiles</h2>
        <p class="lead">Higher is better. A curve begins at the share of cases on which its solver was the best, and ends at the share that it solved.</p>
        <div class="columns">
          ${counted.length > 0 && profile(comparison, counted, "steps", "steps")}
          ${profile(comparison, comparison.solvers, "seconds", "time")}
        </div>
      </section>`,
    ],
  );
}
