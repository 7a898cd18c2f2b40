import { digitsToTellApart, showNumber } from "../../../numeric/digits.js";
import { range } from "../../../numeric/vector.js";

/** A point of the plane. In one dimension the second coordinate is 0. */
export type Point = readonly [number, number];

/** The part of the plane that a picture shows. */
export interface View {
  center: Point;
  halfWidth: number;
}

/** Height over width. */
export const ASPECT = 0.75;
/** Room around the points, in which the sets can be seen. */
const PADDING = 1.5;
/** A view narrower than this share of its distance from the origin would show only rounding. */
const FINEST = 1e-10;

export function separation(a: Point, b: Point): number {
  return Math.hypot(a[0] - b[0], a[1] - b[1]);
}

/** The least and the greatest of one coordinate. */
export function span(points: readonly Point[], axis: 0 | 1): [number, number] {
  const values = points.map((point) => point[axis]);
  return [Math.min(...values), Math.max(...values)];
}

export function viewAround(points: readonly Point[]): View {
  const [[left, right], [bottom, top]] = [span(points, 0), span(points, 1)];
  const center: Point = [(left + right) / 2, (bottom + top) / 2];
  const needed = (PADDING * Math.max(right - left, (top - bottom) / ASPECT)) / 2;
  const size = Math.hypot(...center);
  return { center, halfWidth: needed > Math.max(FINEST * size, 1e-150) ? needed : Math.max(size, 1) };
}

/** Coordinates in which the view is [−1, 1] wide. */
export function toView({ center, halfWidth }: View, [x, y]: Point): Point {
  return [(x - center[0]) / halfWidth, (y - center[1]) / halfWidth];
}

export function fromView({ center, halfWidth }: View, [u, v]: Point): Point {
  return [center[0] + halfWidth * u, center[1] + halfWidth * v];
}

export function isInView(view: View, point: Point): boolean {
  const [u, v] = toView(view, point);
  return Math.abs(u) <= 1 && Math.abs(v) <= ASPECT;
}

interface Axis {
  domain: [number, number];
  ticks: number[];
  tickFormat(tick: number): string;
}

/** An axis in the view's coordinates, labelled in the problem's. A horizontal axis with long labels has fewer ticks. */
export function axisOf({ center, halfWidth }: View, axis: 0 | 1): Axis {
  const reach = axis === 0 ? 1 : ASPECT;
  const [from, to] = [center[axis] - reach * halfWidth, center[axis] + reach * halfWidth];
  const digits = digitsToTellApart(from, to) + 1;
  const labelled = (most: number): Map<number, string> => {
    const least = (2 * halfWidth) / most;
    const power = 10 ** Math.floor(Math.log10(least));
    const stride = power * ([1, 2, 5].find((multiple) => multiple * power >= least) ?? 10);
    const first = Math.ceil(from / stride);
    const values = range(Math.max(0, Math.floor(to / stride) - first + 1)).map((i) => (first + i) * stride);
    return new Map(values.map((value) => [(value - center[axis]) / halfWidth, showNumber(value, digits)]));
  };
  const dense = labelled(8);
  const labels = axis === 0 && [...dense.values()].some((label) => label.length > 4) ? labelled(4) : dense;
  return { domain: [-reach, reach], ticks: [...labels.keys()], tickFormat: (tick) => labels.get(tick) ?? "" };
}
