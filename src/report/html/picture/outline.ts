import { isCurved, type Piece } from "../../../geometry/pieces.js";
import type { LinearMap } from "../../../numeric/linear-map.js";
import { dot, norm, range, toVector, type Vector } from "../../../numeric/vector.js";
import { ASPECT, fromView, type Point, type View } from "./view.js";

/** A convex polygon in the view's coordinates. A line is a very thin polygon, and a point is a very small one. */
export type Polygon = readonly Point[];

/** A convex piece of a set. It constrains Ax if `through` is given, and otherwise x. */
export interface PlacedPiece {
  piece: Piece;
  through?: { A: LinearMap; normA: number };
}

/** ⟨normal, u⟩ ≤ offset in the view's coordinates, with a unit or zero normal. */
interface HalfPlane {
  normal: Point;
  offset: number;
}

/** Every half-plane is moved out by this much, so that a set with no interior survives clipping. */
const THICKNESS = 1e-5;
/** A curved boundary is followed this closely: a small part of a pixel. */
const SMOOTHNESS = 5e-4;
const MOST_CUTS = 300;
/** If Aᵀ shrinks a normal below this share, what is left is rounding and the constraint does not depend on x. */
const VANISHED = 1e-13;

function rectangle(left: number, right: number, bottom: number, top: number): Polygon {
  return [
    [left, bottom],
    [right, bottom],
    [right, top],
    [left, top],
  ];
}

/** A little larger than the view, so that the edges which only the view has are not drawn. */
export const WHOLE_VIEW: Polygon = rectangle(-1.02, 1.02, -1.02 * ASPECT, 1.02 * ASPECT);

function excess({ normal, offset }: HalfPlane, [u, v]: Point): number {
  return normal[0] * u + normal[1] * v - offset;
}

/** Clips a polygon. If nothing is cut off the same object is returned, which `fillsView` relies on. */
function clip(polygon: Polygon, halfPlane: HalfPlane): Polygon {
  const beyond = polygon.map((vertex) => excess(halfPlane, vertex) - THICKNESS);
  if (!beyond.some((amount) => amount > 0)) return polygon;
  return polygon.flatMap((from, i): Point[] => {
    const next = (i + 1) % polygon.length;
    const kept = beyond[i] > 0 ? [] : [from];
    if (beyond[i] > 0 === beyond[next] > 0) return kept;
    const share = beyond[i] / (beyond[i] - beyond[next]);
    const to = polygon[next];
    return [...kept, [from[0] + share * (to[0] - from[0]), from[1] + share * (to[1] - from[1])]];
  });
}

/** Finds the part of a set that a view shows, for x of one or two dimensions. */
export class Outliner {
  constructor(
    private readonly view: View,
    private readonly n: number,
  ) {}

  /** The intersection of pieces. It is empty if the view has no part of it. */
  outline(pieces: readonly PlacedPiece[]): Polygon {
    return pieces.reduce((polygon, placed) => this.clipTo(polygon, placed), WHOLE_VIEW);
  }

  /** A set known only by evaluation, as the runs of grid cells whose centres are in it. */
  sample(contains: (x: Vector) => boolean): Polygon[] {
    const [columns, rows] = this.n === 1 ? [400, 1] : [120, 90];
    const u = (column: number): number => (2 * column) / columns - 1;
    const v = (row: number): number => ASPECT * ((2 * row) / rows - 1);
    return range(rows).flatMap((row) => {
      const inside = range(columns).map((column) => contains(this.pointAt([u(column + 0.5), v(row + 0.5)])));
      inside.push(false);
      const starts = range(columns).filter((column) => inside[column] && !inside[column - 1]);
      return starts.map((start) => rectangle(u(start), u(inside.indexOf(false, start)), v(row), v(row + 1)));
    });
  }

  private pointAt(point: Point): Vector {
    return toVector(fromView(this.view, point).slice(0, this.n));
  }

  private halfPlane(normal: Vector, offset: number, through: PlacedPiece["through"]): HalfPlane {
    const pulledBack = new Float64Array(this.n);
    if (through) through.A.applyTransposed(normal, pulledBack);
    else pulledBack.set(normal);
    const length = norm(pulledBack);
    const rounding = VANISHED * norm(normal) * (through?.normA ?? 1);
    const room = offset - dot(pulledBack, this.pointAt([0, 0]));
    if (length <= rounding) return { normal: [0, 0], offset: room >= -rounding * this.view.halfWidth ? 1 : -1 };
    return {
      normal: [pulledBack[0] / length, (pulledBack[1] ?? 0) / length],
      offset: room / length / this.view.halfWidth,
    };
  }

  private clipTo(polygon: Polygon, { piece, through }: PlacedPiece): Polygon {
    if (!isCurved(piece)) {
      const { normal, offset, equality } = piece;
      const below = clip(polygon, this.halfPlane(normal, offset, through));
      if (!equality) return below;
      const opposite = normal.map((entry) => -entry);
      return clip(below, this.halfPlane(opposite, -offset, through));
    }
    // Cuts off one vertex after another by the set's supporting half-plane there, until all are near the set.
    const near = new Set<Point>();
    let outline = polygon;
    for (let cuts = 0; cuts < MOST_CUTS; ) {
      const vertex = outline.find((candidate) => !near.has(candidate));
      if (vertex === undefined) break;
      const y = through ? through.A.apply(this.pointAt(vertex)) : this.pointAt(vertex);
      const normal = new Float64Array(y.length);
      const offset = piece.cut(y, normal);
      const support = this.halfPlane(normal, offset, through);
      if (excess(support, vertex) > SMOOTHNESS) {
        outline = clip(outline, support);
        cuts++;
      } else near.add(vertex);
    }
    return outline;
  }
}
