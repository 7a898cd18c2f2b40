import * as Plot from "@observablehq/plot";
import { range } from "../../../numeric/vector.js";
import { CHART_WIDTH, DASHES, drawChart, MARGINS } from "../chart.js";
import type { Markup } from "../markup.js";
import type { Polygon } from "./outline.js";
import { pathMarks, solutionMarks } from "./path-marks.js";
import { fillsView, type Region } from "./regions.js";
import type { Scene } from "./scene.js";
import { ASPECT, axisOf, type Point, separation, span, toView, type View } from "./view.js";

/** A polygon smaller than this, in the view's coordinates, is drawn as a dot. */
const SPECK = 0.03;
/** In SVG units, at the largest size of chart text. */
const CHARACTER_WIDTH = 9;
const ARC_POINTS = 120;

function isSpeck(polygon: Polygon): boolean {
  return [span(polygon, 0), span(polygon, 1)].every(([least, most]) => most - least < SPECK);
}

function regionMarks(region: Region, count: number): Plot.Markish {
  const { role, colour, polygons, sampled } = region;
  // Shading the whole view would only obscure the other sets, so the legend mentions such a set instead.
  if (fillsView(region)) return undefined;
  const style = { fill: "currentColor", className: `region ${colour}`, clip: true } as const;
  const areas = polygons.filter((polygon) => sampled || !isSpeck(polygon));
  const specks = polygons.filter((polygon) => !sampled && isSpeck(polygon)).map(([vertex]) => vertex);
  return [
    Plot.line(areas.flat(), {
      ...style,
      z: areas.flatMap((polygon, i) => polygon.map(() => i)),
      curve: "linear-closed",
      fillOpacity: role === "S" ? 0.25 : Math.min(0.13, 0.5 / count),
      stroke: sampled ? "none" : "currentColor",
      strokeWidth: role === "S" ? 2 : 1.25,
    }),
    Plot.dot(specks, { ...style, r: role === "S" ? 6 : 8, fillOpacity: 0.4, stroke: "currentColor" }),
  ];
}

/** The circle about z through a point. In a close-up it is far larger than the view, so only the near arc is traced. */
function circleThrough(point: Point, z: Point): Point[] {
  const radius = separation(point, z);
  const heading = Math.atan2(point[1] - z[1], point[0] - z[0]);
  const sweep = Math.min(Math.PI, 4 / radius);
  return range(ARC_POINTS + 1).map((i) => {
    const angle = heading + sweep * ((2 * i) / ARC_POINTS - 1);
    return [z[0] + radius * Math.cos(angle), z[1] + radius * Math.sin(angle)];
  });
}

/** Two dimensions, with one scale for both. */
export function drawPlane(scene: Scene, regions: readonly Region[], view: View, stepIsVisible: boolean): Markup {
  const { path, badStep, z, isWitness } = scene;
  const place = (point: Point): Point => toView(view, point);
  const [x, y] = [axisOf(view, 0), axisOf(view, 1)];
  const marginLeft = 12 + CHARACTER_WIDTH * Math.max(2, ...y.ticks.map((tick) => y.tickFormat(tick).length));
  const marginBottom = 26;
  const circle = z && isWitness && badStep ? circleThrough(place(badStep.from), place(z)) : [];
  return drawChart("The sets of the counterexample and its path, in the plane", {
    height: MARGINS.marginTop + ASPECT * (CHART_WIDTH - marginLeft - MARGINS.marginRight) + marginBottom,
    marginLeft,
    marginBottom,
    x: { ...x, label: null },
    y: { ...y, label: null },
    marks: [
      regions.map((region) => regionMarks(region, regions.length)),
      Plot.frame({ strokeOpacity: 0.4 }),
      Plot.line(circle, { strokeWidth: 1.25, strokeDasharray: DASHES.dotted, className: "circle ink", clip: true }),
      pathMarks(path.map(place), stepIsVisible),
      z && solutionMarks(place(z)),
    ],
  });
}
