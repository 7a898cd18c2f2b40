import * as Plot from "@observablehq/plot";
import type { Report, SearchReport, Threshold } from "../../results/report.js";
import { plural } from "../counting.js";
import { isFiniteTightness, showTightness, thresholdName } from "../wording.js";
import { caseBlock } from "./case.js";
import { drawChart, figureOf, type Key, lineStyle } from "./chart.js";
import { countAxis } from "./log-chart.js";
import { html, type Markup } from "./markup.js";
import { typeset } from "./typeset.js";

/** Tightness has no upper limit, and what matters is how it nears 1. */
const HIGHEST_DRAWN = 2;
const LAST_RISES = 5;

function progressChart({ progress }: SearchReport, cases: number): Markup {
  const rises = progress.map((rise) => [Math.max(1, rise.cases), Math.min(HIGHEST_DRAWN, rise.tightness)]);
  const [lastRise, highest] = rises[rises.length - 1];
  const end = Math.max(cases, lastRise);
  const best = progress[progress.length - 1];
  const chart = drawChart("The best tightness, against the cases tried", {
    height: 240,
    x: countAxis("cases tried", end),
    y: { domain: [0, Math.max(1.1, highest)], ticks: 5, label: null },
    grid: true,
    marks: [
      Plot.ruleY([1], { strokeDasharray: "6 4", className: "red" }),
      Plot.line([...rises, [end, highest]], { ...lineStyle("blue"), curve: "step-after" }),
      Plot.dot(rises, { r: 2.25, fill: "currentColor", className: "series blue" }),
    ],
  });
  const keys: Key[] = [
    { label: "best found", colour: "blue", symbol: "solid" },
    { label: "the claim fails above 1", colour: "red", symbol: "dashed" },
  ];
  const notes = [best.tightness > HIGHEST_DRAWN && `Values above ${HIGHEST_DRAWN} are drawn at ${HIGHEST_DRAWN}.`];
  return figureOf({ title: "Best tightness so far", chart, keys, notes });
}

function thresholdBlock(threshold: Threshold): Markup {
  const { value, fails, normA } = threshold;
  const safe = fails === "above" ? "below" : "above";
  return html`<h4>Threshold of ${typeset(thresholdName(threshold))}${normA !== undefined && `, with ‖A‖ = ${normA}`}</h4>
    <p class="threshold">${value ?? "none found"}</p>
    ${value !== null && html`<p class="note">The claim fails here, and was not seen to fail ${safe}.</p>`}`;
}

function risesTable({ progress }: SearchReport): Markup {
  const rows = progress.slice(-LAST_RISES).map(({ cases, tightness }) => {
    const shown = isFiniteTightness(tightness) ? showTightness(tightness) : "fails";
    return html`<tr><td>${plural(cases, "case")}</td><td>${shown}</td></tr>`;
  });
  return html`<table class="rises">
    <caption>The latest rises</caption>
    <thead><tr><th>after</th><th>tightness</th></tr></thead>
    <tbody>${rows}</tbody>
  </table>`;
}

/** The progress and the result of `explore`. */
export function searchSection({ search, cases, claims }: Report): Markup | undefined {
  if (search === undefined) return undefined;
  const { claim, dropped, progress, best, threshold } = search;
  const rose = progress.some(({ tightness }) => isFiniteTightness(tightness));
  const found = claims.some(({ counterexample }) => counterexample !== undefined);
  return html`<section id="search">
    <h2>The search</h2>
    <p class="lead">${plural(cases, "case")} tried against ${claim}${dropped.length > 0 && `, without ${dropped.join(", ")}`}.</p>
    <div class="columns">
      ${rose && progressChart(search, cases)}
      <div>
        ${rose && risesTable(search)}
        ${threshold && thresholdBlock(threshold)}
      </div>
    </div>
    ${best && !found && html`<h4>The tightest case</h4>${caseBlock(best)}`}
  </section>`;
}
