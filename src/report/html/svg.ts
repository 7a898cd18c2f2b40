import { DOMParser } from "linkedom";
import type { Counterexample } from "../../results/report.js";
import { CHART_WIDTH, type Drawing, type Key, swatch } from "./chart.js";
import { html, type Markup } from "./markup.js";
import { drawings } from "./picture/picture.js";
import { distanceDrawing, sidesDrawing } from "./run-charts.js";
import { LIGHT } from "./stylesheet.js";

/** In SVG units. */
const TEXT = { size: 11, line: 17, character: 5.6 };
const SWATCH = 32;
const MARGIN = 12;

/** The legend's entries follow each other on a line, and wrap according to an estimate of their widths. */
function legend(keys: readonly Key[], top: number): { entries: Markup[]; bottom: number } {
  let [x, y] = [MARGIN, top];
  const entries = keys.map(({ label, colour, symbol }) => {
    const width = SWATCH + TEXT.character * label.length + MARGIN;
    if (x > MARGIN && x + width > CHART_WIDTH + MARGIN) [x, y] = [MARGIN, y + TEXT.line];
    const entry = html`<g transform="translate(${x.toFixed(1)},${y})">
      <g class="${colour}" fill="currentColor" stroke="currentColor" stroke-linecap="round">${swatch(symbol)}</g>
      <text x="${SWATCH}" y="10" fill="currentColor">${label}</text>
    </g>`;
    x += width;
    return entry;
  });
  return { entries, bottom: y + TEXT.line };
}

/** Puts the stylesheet's colours in attributes, which is all that converters to PDF can be relied on to read. */
function colourIn(element: Element, inherited: string): void {
  const colour = Object.entries(LIGHT).find(([name]) => element.classList.contains(name))?.[1] ?? inherited;
  for (const paint of ["fill", "stroke"])
    if (element.getAttribute(paint) === "currentColor") element.setAttribute(paint, colour);
  // A mark inherits the fill `currentColor`, which a browser resolves to the mark's own colour.
  if (colour !== inherited && !element.hasAttribute("fill")) element.setAttribute("fill", colour);
  for (const child of element.children) colourIn(child, colour);
}

function panel({ chart, keys }: Drawing, position: number): { markup: Markup; height: number } {
  const { entries, bottom } = legend(keys, Number(/ height="([\d.]+)"/.exec(String(chart))?.[1]) + 4);
  return {
    markup: html`<g transform="translate(${position * CHART_WIDTH},0)">${chart}${entries}</g>`,
    height: bottom + 4,
  };
}

/**
 * A counterexample as a picture that stands alone, with no title, since a paper has its own caption: the sets and the
 * path in one or two dimensions, and otherwise the distance or both sides. Undefined if there is none of those.
 */
export function renderSvg(counterexample: Counterexample): string | undefined {
  const sets = drawings(counterexample);
  const chart = distanceDrawing(counterexample) ?? (sets.length > 0 ? undefined : sidesDrawing(counterexample));
  const panels = (chart ? [...sets, chart] : sets).map(panel);
  if (panels.length === 0) return undefined;
  const [width, height] = [CHART_WIDTH * panels.length, Math.ceil(Math.max(...panels.map(({ height }) => height)))];
  const source = html`<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" font-family="Helvetica, Arial, sans-serif" font-size="${TEXT.size}">
    <rect width="${width}" height="${height}" fill="${LIGHT.card}"/>${panels.map(({ markup }) => markup)}
  </svg>`;
  const document = new DOMParser().parseFromString(String(source), "image/svg+xml") as unknown as Document;
  const [svg, ...charts] = document.querySelectorAll("svg");
  for (const inner of charts) for (const name of ["font-family", "font-size"]) inner.removeAttribute(name);
  colourIn(svg, LIGHT.ink);
  return `<?xml version="1.0" encoding="UTF-8"?>\n${svg.outerHTML}\n`;
}
