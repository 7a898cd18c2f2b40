import * as Plot from "@observablehq/plot";
import { range } from "../../numeric/vector.js";
import { type Colour, type Drawing, drawChart, figureOf, lineStyle, type Stroke } from "./chart.js";
import type { Markup } from "./markup.js";

export type Sample = readonly [count: number, value: number];

export interface Series {
  label: string;
  colour: Colour;
  stroke: Stroke;
  /** Counts are at least 1. */
  samples: readonly Sample[];
  /** Shades the area between this series and these values, one for each sample. */
  shadedTo?: readonly number[];
}

/** An axis of powers of ten, in exponents, with a row below it for what a logarithm cannot show. */
interface Decades {
  top: number;
  bottom: number;
  ticks: number[];
  /** Absent if every value is on the axis. */
  floor?: { at: number; onlyZeros: boolean };
}

/** Past the precision of a double, more decades would only flatten the part that matters. */
const MOST_DECADES = 20;
const MOST_TICKS = 6;

function showPower(exponent: number): string {
  return Math.abs(exponent) <= 3 ? String(Number(`1e${exponent}`)) : `1e${exponent}`;
}

function decadesFor(series: readonly Series[]): Decades {
  const values = series.flatMap(({ samples }) => samples.map(([, value]) => value));
  const exponents = values.filter((value) => value > 0).map(Math.log10);
  const highest = exponents.length > 0 ? Math.max(...exponents) : 0;
  // The decades are counted from where the series begin, so that a run which diverges keeps its start on the axis.
  const begin = Math.min(highest, ...series.map(({ samples }) => Math.log10(samples[0][1])).filter(Number.isFinite));
  const bottom = Math.floor(Math.max(Math.min(highest, ...exponents), begin - MOST_DECADES));
  const top = Math.max(Math.ceil(highest), bottom + 1);
  const stride = Math.ceil((top - bottom) / MOST_TICKS);
  const ticks = range(top - bottom + 1)
    .map((i) => bottom + i)
    .filter((exponent) => exponent % stride === 0);
  const below = values.filter((value) => !(Math.log10(value) >= bottom));
  const floor = { at: bottom - (top - bottom) / 8, onlyZeros: below.every((value) => value <= 0) };
  return { top, bottom, ticks, floor: below.length > 0 ? floor : undefined };
}

/** A log axis for counts from 1. */
export function countAxis(label: string, largest: number): Plot.ScaleOptions {
  const end = Math.max(2, largest);
  const multiples = end < 100 ? [1, 2, 5] : [1];
  const ticks = range(Math.floor(Math.log10(end)) + 1)
    .flatMap((exponent) => multiples.map((multiple) => multiple * 10 ** exponent))
    .filter((tick) => tick <= end);
  const tickFormat = (tick: number): string => (tick <= 1000 ? String(tick) : showPower(Math.round(Math.log10(tick))));
  return { type: "log", domain: [1, end], ticks, tickFormat, label, labelAnchor: "center", labelArrow: "none" };
}

function marksOf({ colour, stroke, samples, shadedTo }: Series, height: (value: number) => number): Plot.Markish {
  const points = samples.map(([count, value]) => [count, height(value)]);
  const className = `series ${colour}`;
  return [
    shadedTo && Plot.areaY(points, { x: "0", y1: "1", y2: shadedTo.map(height), fillOpacity: 0.15, className }),
    Plot.line(points, lineStyle(colour, stroke)),
    // A series of one sample has no line.
    Plot.dot(points.slice(-1), { r: 2.25, fill: "currentColor", className }),
  ];
}

/** Values against counts, on two log axes. Plot would drop a zero there, so zeros get a row of their own. */
export function logDrawing(title: string, countLabel: string, given: readonly Series[], notes: string[] = []): Drawing {
  const isDrawn = ([, value]: Sample): boolean => Number.isFinite(value);
  const series = given
    .map((one) => ({
      ...one,
      samples: one.samples.filter(isDrawn),
      shadedTo: one.shadedTo?.filter((_, i) => isDrawn(one.samples[i])),
    }))
    .filter(({ samples }) => samples.length > 0);
  const { top, bottom, ticks, floor } = decadesFor(series);
  const height = (value: number): number => (Math.log10(value) >= bottom ? Math.log10(value) : (floor?.at ?? bottom));
  const halfRow = (top - bottom) / 20;
  const floorLabel = floor?.onlyZeros ? "0" : "≈0";
  const chart = drawChart(`${title}, against ${countLabel}, on log axes`, {
    height: 270,
    x: countAxis(countLabel, Math.max(...series.flatMap(({ samples }) => samples.map(([count]) => count)))),
    y: {
      domain: [floor ? floor.at - halfRow : bottom, top],
      ticks: floor ? [floor.at, ...ticks] : ticks,
      tickFormat: (tick: number) => (tick < bottom ? floorLabel : showPower(tick)),
      label: null,
    },
    grid: true,
    marks: [
      floor && Plot.rect([0], { y1: floor.at - halfRow, y2: floor.at + halfRow, fillOpacity: 0.14, className: "grey" }),
      series.map((one) => marksOf(one, height)),
    ],
  });
  const onFloor = floor?.onlyZeros ? "exact zeros" : `zeros and values below ${showPower(bottom)}`;
  return {
    title,
    chart,
    keys: series.map(({ label, colour, stroke }) => ({ label, colour, symbol: stroke })),
    notes: [
      ...notes,
      floor && `The grey row is off the log scale: it holds ${onFloor}.`,
      !given.every(({ samples }) => samples.every(isDrawn)) && "Values that are not finite are left out.",
    ],
  };
}

export function logChart(...parts: Parameters<typeof logDrawing>): Markup {
  return figureOf(logDrawing(...parts));
}
