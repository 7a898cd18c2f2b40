import * as Plot from "@observablehq/plot";
import { showNumber } from "../../numeric/digits.js";
import type { Counterexample } from "../../results/report.js";
import { type Colour, type Drawing, drawChart, lineStyle, type Stroke } from "./chart.js";
import { logDrawing, type Sample, type Series } from "./log-chart.js";

/** The two ends of the bracket on d_S, and perhaps a proved bound with its notes. */
export function bracketDrawing(
  brackets: readonly { k: number; lower: number; upper: number | null }[],
  bounds: Series[] = [],
  notes: string[] = [],
): Drawing {
  const closed = brackets.filter(({ upper }) => upper !== null);
  const samples = closed.map(({ k, upper }): Sample => [k, upper ?? 0]);
  const ends: Series[] = [
    { label: "at most", colour: "blue", stroke: "solid", samples, shadedTo: closed.map(({ lower }) => lower) },
    { label: "at least", colour: "teal", stroke: "dotted", samples: brackets.map(({ k, lower }) => [k, lower]) },
  ];
  const note =
    closed.length > 0
      ? "The distance is bracketed. Where the ends agree they show as one line."
      : "No solution is known, so the distance is bounded from below only.";
  return logDrawing("Distance to the solution set", "iterate k", [...ends, ...bounds], [note, ...notes]);
}

export function distanceDrawing({ distances }: Counterexample): Drawing | undefined {
  return distances?.length ? bracketDrawing(distances) : undefined;
}

/** Larger sides would overflow the width of the axis. */
const LARGEST = 1e300;

/** Both sides of the inequality against k. Either may be negative, so the axis is linear. */
export function sidesDrawing({ failure }: Counterexample): Drawing | undefined {
  const sides = (failure.sides ?? []).filter(({ left, right }) => Math.max(Math.abs(left), Math.abs(right)) < LARGEST);
  const last = sides.at(-1);
  if (last === undefined) return undefined;
  const stride = Math.ceil(sides.length / 6);
  const line = (y: "left" | "right", colour: Colour, stroke?: Stroke): Plot.Markish => [
    Plot.line(sides, { x: "k", y, ...lineStyle(colour, stroke) }),
    Plot.dot(sides.slice(sides.length > 40 ? -1 : 0), { x: "k", y, r: 2.25, fill: "currentColor", className: colour }),
  ];
  const chart = drawChart("Both sides of the inequality, against k", {
    height: 250,
    marginLeft: 72,
    x: {
      ticks: sides.filter((_, i) => (sides.length - 1 - i) % stride === 0).map(({ k }) => k),
      tickFormat: String,
      label: "k",
      labelAnchor: "center",
      labelArrow: "none",
      inset: 10,
    },
    y: { ticks: 5, tickFormat: (tick: number) => showNumber(tick, 12), label: null, nice: true, inset: 10 },
    grid: true,
    marks: [
      line("right", "blue", "dashed"),
      line("left", "orange"),
      last.k === failure.step && Plot.dot([last], { x: "k", y: "left", r: 7, strokeWidth: 2, className: "ending red" }),
    ].filter((mark) => mark !== false),
  });
  return {
    title: "Both sides",
    chart,
    keys: [
      { label: "left", colour: "orange", symbol: "solid" },
      { label: "right", colour: "blue", symbol: "dashed" },
      { label: "left above right", colour: "red", symbol: "ring" },
    ],
  };
}
