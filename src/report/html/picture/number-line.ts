import * as Plot from "@observablehq/plot";
import { DASHES, drawChart, MARGINS } from "../chart.js";
import type { Markup } from "../markup.js";
import { pathMarks, solutionMarks } from "./path-marks.js";
import type { Region } from "./regions.js";
import type { Scene } from "./scene.js";
import { axisOf, type Point, span, toView, type View } from "./view.js";

/** In SVG units, which the vertical axis counts downwards. */
const ROW = 20;
const PATH_HEIGHT = 110;
/** A set that is one point still gets a bar this wide, in the view's coordinates. */
const THINNEST = 0.016;

function rowMark({ colour, polygons }: Region, row: number): Plot.Markish {
  const intervals = polygons.map((polygon) => {
    const [from, to] = span(polygon, 0);
    const widening = Math.max(0, THINNEST - (to - from)) / 2;
    return [from - widening, to + widening];
  });
  return Plot.rect(intervals, {
    x1: "0",
    x2: "1",
    y1: (row + 0.2) * ROW,
    y2: (row + 0.8) * ROW,
    fill: "currentColor",
    fillOpacity: 0.25,
    stroke: "currentColor",
    className: `region ${colour}`,
    clip: true,
  });
}

/** Draws a problem in one dimension. So that nothing is hidden, each set has a row and the steps run downwards. */
export function drawNumberLine(scene: Scene, regions: readonly Region[], view: View, stepIsVisible: boolean): Markup {
  const { path, badStep, z, isWitness } = scene;
  const along = (point: Point): number => toView(view, point)[0];
  const top = (regions.length + 1) * ROW;
  const bottom = top + PATH_HEIGHT + ROW;
  // The last step keeps room for an arrow, however many come before it.
  const lastDrop = PATH_HEIGHT / Math.min(4, Math.max(1, path.length - 1));
  const depth = (i: number): number =>
    i === path.length - 1 ? PATH_HEIGHT : ((PATH_HEIGHT - lastDrop) * i) / Math.max(1, path.length - 2);
  const placed = path.map((point, i): Point => [along(point), top + depth(i)]);
  const asFar = z && isWitness && badStep ? [along(badStep.from), 2 * along(z) - along(badStep.from)] : [];
  const belowRows = { y1: top - ROW, y2: bottom, clip: true } as const;
  const marginBottom = 26;
  return drawChart("The sets of the counterexample and its path, on the number line", {
    height: MARGINS.marginTop + bottom + marginBottom,
    marginBottom,
    x: { ...axisOf(view, 0), label: null },
    y: {
      domain: [bottom, 0],
      ticks: [...regions.map((_, row) => (row + 0.5) * ROW), top + PATH_HEIGHT / 2],
      tickFormat: (_: number, row: number) => regions[row]?.name ?? "path",
      tickSize: 0,
      label: null,
    },
    marks: [
      regions.map(rowMark),
      Plot.frame({ strokeOpacity: 0.4 }),
      Plot.ruleX(asFar, { ...belowRows, strokeDasharray: DASHES.dotted, strokeLinecap: "round", className: "ink" }),
      z && Plot.ruleX([along(z)], { strokeOpacity: 0.4, clip: true }),
      pathMarks(placed, stepIsVisible),
      z && solutionMarks([along(z), bottom - ROW / 2]),
    ],
  });
}
