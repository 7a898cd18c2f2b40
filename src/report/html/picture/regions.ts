import { intersectBranches } from "../../../geometry/functions/combined.js";
import type { Problem } from "../../../geometry/problem.js";
import { SIDES } from "../../../model/instance.js";
import { type Colour, type Key, PALETTE } from "../chart.js";
import { Outliner, type PlacedPiece, type Polygon, WHOLE_VIEW } from "./outline.js";
import type { View } from "./view.js";

/** A set, as much of it as the view shows. */
export interface Region {
  role: "X" | "f" | "g" | "S";
  name: string;
  colour: Colour;
  /** Their union is the set. */
  polygons: Polygon[];
  /** The polygons are cells of a grid, whose edges mean nothing. */
  sampled: boolean;
}

/** The most constraints that are drawn on each side. More would be neither quick nor readable. */
export const MOST_DRAWN = 40;

function hasOwnColours({ f, g }: Problem): boolean {
  return f.count + g.count <= PALETTE.length;
}

/** X, the set of each constraint, and their intersection S where that is known and is not simply the only set. */
export function regionsOf(problem: Problem, view: View): Region[] {
  const outliner = new Outliner(view, problem.n);
  const outlines = (branches: PlacedPiece[][]): Polygon[] =>
    branches.map((pieces) => outliner.outline(pieces)).filter((polygon) => polygon.length > 0);
  const regions: Region[] = [];
  const unions: PlacedPiece[][][] = [];
  const domain = problem.X.pieces().map((piece) => ({ piece }));
  if (domain.length > 0) {
    regions.push({ role: "X", name: "X", colour: "grey", polygons: outlines([domain]), sampled: false });
    unions.push([domain]);
  }
  for (const side of SIDES) {
    const through = side === "g" ? problem : undefined;
    problem[side].functions.slice(0, MOST_DRAWN).forEach((constraint, i) => {
      const branches = constraint.branches()?.map((pieces) => pieces.map((piece) => ({ piece, through })));
      const position = side === "f" ? i : problem.f.count + i;
      if (branches) unions.push(branches);
      regions.push({
        role: side,
        name: `${side}[${i}]`,
        colour: PALETTE[hasOwnColours(problem) ? position : SIDES.indexOf(side)],
        polygons: branches
          ? outlines(branches)
          : outliner.sample((x) => constraint.value(problem.argument(side, x)) <= 0),
        sampled: branches === undefined,
      });
    });
  }
  const complete = unions.length === problem.f.count + problem.g.count + Math.min(1, domain.length);
  const solutions = complete && unions.length > 1 ? intersectBranches(unions) : undefined;
  if (solutions) regions.push({ role: "S", name: "S", colour: "green", polygons: outlines(solutions), sampled: false });
  return regions;
}

export function fillsView({ polygons }: Region): boolean {
  return polygons.includes(WHOLE_VIEW);
}

function meaning({ role, name }: Region): string {
  return { X: "X", f: `${name}(x) ≤ 0`, g: `${name}(Ax) ≤ 0`, S: "solutions S" }[role];
}

/** Sets that share a colour share an entry. The entry of a set with no edge in the picture says so. */
export function regionKeys(problem: Problem, regions: readonly Region[]): Key[] {
  const keys = regions.map((region): Key => {
    const { role, colour, polygons } = region;
    if ((role === "f" || role === "g") && !hasOwnColours(problem))
      return { label: `each ${meaning({ ...region, name: role })}`, colour, symbol: "area" };
    const extent = polygons.length === 0 ? ": not in view" : fillsView(region) ? ": all of the view" : "";
    return { label: meaning(region) + extent, colour, symbol: "area" };
  });
  return [...new Map(keys.map((key) => [key.label, key])).values()];
}
