import { justAbove } from "../../src/geometry/sets/draw.js";
import type { ConvexSet } from "../../src/model/instance.js";
import { inner, lengthOf, plus, times } from "../../src/numeric/algebra.js";
import { nearestPowerOfTwo } from "../parts/algebra.js";
import type { Draw } from "../parts/draw.js";
import type { Awkward } from "./features.js";

/** The sets of an awkward case. Each holds the solution, and has the bounds that the case's row asks for. */

/** The solution and the start in one space, which is that of x or that of Ax. */
export interface View {
  point: number[];
  /** The start less `point`. */
  way: number[];
  /** Makes a list respect the case's tie, if the tie is in this space. */
  tie<T>(entries: T[]): T[];
}

const largestEntry = (entries: number[]): number => nearestPowerOfTwo(Math.max(...entries.map(Math.abs)));
const isTight = ({ bounds }: Awkward): boolean => bounds === "tight" || bounds === "zero";

/** The direction of a vector in a few binary digits, so that products with it are exact. */
function roughly(direction: number[]): number[] {
  return times(8 / largestEntry(direction), direction).map((entry) => Math.round(entry) / 8 + 0);
}

/** A vector at right angles to the way, on the other side of the way from `pull`. It is 0 if the two are parallel. */
export function across(way: number[], pull: number[]): number[] {
  const [along, against] = [times(1 / largestEntry(way), way), roughly(pull)];
  const normal = plus(times(inner(against, along), along), -inner(along, along), against);
  return times(1 / nearestPowerOfTwo(lengthOf(normal)), normal);
}

/** Some of the coordinates, and at least one. */
function drawSome(draw: Draw, { point, tie }: View): boolean[] {
  const [all, sure] = [draw.chance(1 / 3), draw.int(0, point.length - 1)];
  const chosen = tie(point.map((_, i) => all || i === sure || draw.chance(1 / 2)));
  return chosen.includes(true) ? chosen : chosen.map(() => true);
}

function missedBox(draw: Draw, row: Awkward, view: View): ConvexSet {
  const { point, way } = view;
  const special = drawSome(draw, view);
  const free = drawSome(draw, view).map((chosen, i) => chosen && !special[i]);
  const bounds = (side: number): (number | null)[] =>
    point.map((entry, i) => {
      const facesStart = side * way[i] > 0;
      if (row.bounds === "infinite" && (free[i] || !facesStart)) return null;
      if (row.bounds === "equal" ? special[i] : isTight(row) && facesStart) return entry;
      return entry + (side * (Math.abs(way[i]) || largestEntry(way))) / 4;
    });
  return { kind: "box", lower: bounds(-1), upper: bounds(1) };
}

function missedBall(draw: Draw, row: Awkward, kind: "ball" | "l1-ball", { point, way, tie }: View): ConvexSet {
  if (row.bounds === "equal" && kind === "ball") return { kind, center: [...point], radius: 0 };
  const size = (shift: number[]): number =>
    kind === "ball" ? lengthOf(shift) : shift.reduce((sum, entry) => sum + Math.abs(entry), 0);
  const sideways = tie(draw.grid(point.length, 2, largestEntry(way) / 16));
  const shift = row.bounds === "zero" ? times(0, way) : row.bounds === "tight" ? plus(sideways, -1, way) : sideways;
  const radius = justAbove(size(shift) + (row.bounds === "tight" ? 0 : size(way) / 4) || 1);
  return { kind, center: plus(point, 1, shift), radius } as ConvexSet;
}

/** A set that the start misses. A flat set has the given normal, or its opposite if it is a half-space. */
export function missedSet(draw: Draw, row: Awkward, kind: ConvexSet["kind"], view: View, normal: number[]): ConvexSet {
  const { point, way } = view;
  const [level, miss] = [inner(normal, point), inner(normal, way)];
  const width = (Math.abs(miss) || largestEntry(way) * largestEntry(normal)) / 4;
  const room = (side: number): number => (row.bounds === "equal" || (isTight(row) && side * miss > 0) ? 0 : width);
  switch (kind) {
    case "halfspace": {
      const side = Math.sign(miss) || 1;
      return { kind, normal: times(side, normal), offset: side * level + (isTight(row) ? 0 : width) };
    }
    case "hyperplane":
      return { kind, normal, offset: level };
    case "affine":
      return { kind, normals: [normal], offsets: [level] };
    case "slab":
      return { kind, normal, lower: level - room(-1), upper: level + room(1) };
    case "box":
      return missedBox(draw, row, view);
    default:
      return missedBall(draw, row, kind as "ball" | "l1-ball", view);
  }
}

/**
 * A box with the start at a corner. The last coordinate of the start is the solution's, and has a bound there, so that
 * a step which changes that coordinate may leave the box.
 */
function pressedBox(draw: Draw, row: Awkward, { point, way }: View): ConvexSet {
  const closed = draw.pick([-1, 1]);
  const bounds = (side: number): (number | null)[] =>
    point.map((entry, i) => {
      if (way[i] === 0 ? side === closed || row.bounds === "equal" : side * way[i] > 0) return entry + way[i];
      if (row.bounds === "infinite") return null;
      return entry + (isTight(row) && way[i] !== 0 ? 0 : (side * largestEntry(way)) / 2);
    });
  return { kind: "box", lower: bounds(-1), upper: bounds(1) };
}

/** An X with the start on its boundary, which a step against `pull` leaves. */
export function pressedSet(draw: Draw, row: Awkward, kind: ConvexSet["kind"], view: View, pull: number[]): ConvexSet {
  const { point, way, tie } = view;
  if (kind === "box") return pressedBox(draw, row, view);
  const normal = across(way, pull);
  // The case is drawn again, since this X is not pressed.
  if (!normal.some(Boolean)) return { kind: "space" };
  const level = inner(normal, point);
  const other = across(way, tie(draw.direction(way.length)));
  switch (kind) {
    case "ball": {
      const center = plus(plus(point, 1 / 2, way), -4 * nearestPowerOfTwo(lengthOf(way)), normal);
      const reach = lengthOf(plus(point, -1, center));
      const unit = nearestPowerOfTwo(reach) / 4096;
      return { kind, center, radius: (Math.floor(reach / unit) + 1) * unit };
    }
    case "slab":
      return { kind, normal, lower: level - (row.bounds === "equal" ? 0 : largestEntry(way)), upper: level };
    case "affine": {
      const normals = way.length > 3 && other.some(Boolean) ? [normal, other] : [normal];
      return { kind, normals, offsets: normals.map((each) => inner(each, point)) };
    }
    default:
      return { kind: kind as "halfspace" | "hyperplane", normal, offset: level };
  }
}
