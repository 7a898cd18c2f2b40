import type { Figure, FigurePoint } from "../../claim/figure.js";
import type { Report } from "../../results/report.js";
import { caseDetails, caseSummary } from "./case.js";
import { logChart, type Sample, type Series } from "./log-chart.js";
import { html, type Markup } from "./markup.js";
import { bracketNote, bracketSeries } from "./run-charts.js";

const ITERATE = "iterate k";

function samplesOf(points: readonly FigurePoint[], pick: (point: FigurePoint) => number | null | undefined): Sample[] {
  return points.flatMap((point): Sample[] => {
    const value = pick(point);
    return value === null || value === undefined ? [] : [[point.k, value]];
  });
}

function envelope(samples: Sample[], source: string | undefined): Series {
  return { label: source ? `bound of ${source}` : "proved bound", colour: "ink", stroke: "dashed", samples };
}

function envelopeNotes({ samples }: Series, source = ""): string[] {
  if (samples.length === 0) return ["No proved bound applies to this run."];
  return source.includes("expectation") ? ["The bound is on the mean over runs, so one run may cross it."] : [];
}

function distanceChart({ points, distanceSource }: Figure): Markup {
  const bound = envelope(
    samplesOf(points, (point) => point.distanceEnvelope),
    distanceSource,
  );
  const ends = bracketSeries(points.map(({ k, distance: [lower, upper] }) => ({ k, lower, upper })));
  return logChart(
    "Distance to the solution set",
    ITERATE,
    [...ends, bound],
    [bracketNote(ends), ...envelopeNotes(bound, distanceSource)],
  );
}

function violationChart({ points, violationSource }: Figure): Markup {
  const bound = envelope(
    samplesOf(points, (point) => point.violationEnvelope),
    violationSource,
  );
  const samples = samplesOf(points, (point) => point.violation);
  return logChart(
    "Violation",
    ITERATE,
    [{ label: "max(F⁺, G⁺)", colour: "orange", stroke: "solid", samples }, bound],
    [
      ...(bound.samples.length > 0 ? ["What is bounded is the least violation among the first k iterates."] : []),
      ...envelopeNotes(bound, violationSource),
    ],
  );
}

/** One run of the solver, under what the paper proves for it. */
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
    ${caseDetails("The case", figure.case)}
  </section>`;
}
