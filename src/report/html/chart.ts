import * as Plot from "@observablehq/plot";
import { parseHTML } from "linkedom";
import { type Content, html, type Markup, trusted } from "./markup.js";

/** In SVG units. The stylesheet scales a chart to its column, and enlarges its text in a narrow one. */
export const CHART_WIDTH = 400;
export const MARGINS = { marginTop: 12, marginRight: 18, marginBottom: 44, marginLeft: 52 } as const;

/** The stylesheet gives each a colour for light and one for dark. */
export const PALETTE = ["blue", "orange", "purple", "teal", "pink", "olive"] as const;
export type Colour = (typeof PALETTE)[number] | "ink" | "grey" | "red" | "green";

export const DASHES = { solid: undefined, dashed: "6 4", dotted: "1 4", mixed: "8 4 1 4" } as const;
export type Stroke = keyof typeof DASHES;

/** One entry of a legend. */
export interface Key {
  label: string;
  colour: Colour;
  symbol: Stroke | "area" | "ring" | "diamond" | "arrow";
}

/** Labels and the description must not hold text from a report. Such text belongs in the legend or the caption. */
export function drawChart(description: string, options: Plot.PlotOptions): Markup {
  const { document } = parseHTML("<!doctype html><html></html>");
  const svg = Plot.plot({ document, width: CHART_WIDTH, className: "chart", ...MARGINS, ...options });
  // The page's policy admits one stylesheet, by its hash.
  svg.querySelector("style")?.remove();
  svg.setAttribute("role", "img");
  svg.setAttribute("aria-label", description);
  return trusted(svg.outerHTML);
}

/** The style of the line of a series. */
export function lineStyle(colour: Colour, stroke: Stroke = "solid"): Plot.LineOptions {
  return { strokeWidth: 1.75, strokeDasharray: DASHES[stroke], className: `series ${colour}` };
}

export function swatch(symbol: Key["symbol"]): Markup {
  switch (symbol) {
    case "area":
      return html`<rect x="2" y="1" width="22" height="10" rx="2" fill-opacity="0.2"/>`;
    case "ring":
      return html`<circle cx="13" cy="6" r="4" fill="none"/>`;
    case "diamond":
      return html`<path d="M13 1l3 5-3 5-3-5z"/>`;
    case "arrow":
      return html`<path d="M2 6h21m-5-4l5 4-5 4" fill="none" stroke-width="2"/>`;
    default:
      return html`<path d="M1 6h24" stroke-width="2" stroke-dasharray="${DASHES[symbol] ?? "none"}"/>`;
  }
}

/** A chart with its title, legend and notes. */
export interface Drawing {
  title: string;
  chart: Markup;
  keys: readonly Key[];
  notes?: readonly Content[];
}

export function figureOf({ title, chart, keys, notes = [] }: Drawing): Markup {
  const legend = keys.map(
    ({ label, colour, symbol }) =>
      html`<li><svg class="${colour}" viewBox="0 0 26 12" aria-hidden="true">${swatch(symbol)}</svg>${label}</li>`,
  );
  const caption = notes.filter(Boolean).map((note) => html`<p class="note">${note}</p>`);
  return html`<figure><figcaption>${title}</figcaption>${chart}<ul class="legend">${legend}</ul>${caption}</figure>`;
}
