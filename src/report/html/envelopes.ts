import type { Figure, FigurePoint } from "../../claim/figure.js";
import type { Report } from "../../results/report.js";
import { caseBlock, caseSummary } from "./case.js";
import { figureOf } from "./chart.js";
import { logChart, type Sample, type Series } from "./log-chart.js";
import { html, type Markup } from "./markup.js";
import { bracketDrawing } from "./run-charts.js";

type Field = "violation" | "violationEnvelope" | "distanceEnvelope";

function samplesOf(points: readonly FigurePoint[], field: Field): Sample[] {
  return points.flatMap(({ k, [field]: value }): Sample[] =>
    value === null || value === undefined ? [] : [[k, value]],
  );
}

function envelope(samples: Sample[], source: string | undefined): Series {
  return { label: source ? `bound of ${source}` : "proved bound", colour: "ink", stroke: "dashed", samples };
}

function envelopeNotes({ samples }: Series, source = ""): string[] {
  if (samples.length === 0) return ["No proved bound applies to this run."];
  return source.includes("expectation") ? ["The bound is on the mean over runs, so one run may cross it."] : [];
}

function distanceChart({ points, distanceSource }: Figure): Markup {
  const bound = envelope(samplesOf(points, "distanceEnvelope"), distanceSource);
  const brackets = points.map(({ k, distance: [lower, upper] }) => ({ k, lower, upper }));
  return figureOf(bracketDrawing(brackets, [bound], envelopeNotes(bound, distanceSource)));
}

function violationChart({ points, violationSource }: Figure): Markup {
  const bound = envelope(samplesOf(points, "violationEnvelope"), violationSource);
  const samples = samplesOf(points, "violation");
  const violation: Series = { label: "max(F⁺, G⁺)", colour: "orange", stroke: "solid", samples };
  const notes = bound.samples.length > 0 ? ["What is bounded is the least violation among the first k iterates."] : [];
  return logChart("Violation", "iterate k", [violation, bound], [...notes, ...envelopeNotes(bound, violationSource)]);
}

/** One run of the solver, drawn under the bounds that the paper proves for that run. */
export function envelopesSection({ figure, command }: Report): Markup | undefined {
  if (figure === undefined) return undefined;
  const subject =
    command === "audit"
      ? `The trace, up to iterate ${figure.points.at(-1)?.k ?? 1}`
      : command === "explore"
        ? "The tightest case of the search"
        : `Case ${figure.index}`;
  return html`<section id="envelopes">
    <h2>One run against its bounds</h2>
    <p class="lead">${subject}: ${caseSummary(figure.case)}.</p>
    <div class="columns">${distanceChart(figure)}${violationChart(figure)}</div>
    <details><summary>The case</summary>${caseBlock(figure.case)}</details>
  </section>`;
}
