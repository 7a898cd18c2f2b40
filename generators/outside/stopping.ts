import { identity } from "../../src/edits/geometry.js";
import { type ConvexSet, type Instance, SIDES, type Side } from "../../src/model/instance.js";
import { inner, plus, times } from "../../src/numeric/algebra.js";
import { roundToDigits } from "../../src/numeric/digits.js";
import { USUAL_SIZE } from "../options.js";
import type { Draw } from "../parts/draw.js";
import { toleranceFor } from "../plan.js";
import type { Features } from "./covering.js";
import {
  allowedSizes,
  allowsBoxAsX,
  constraintKinds,
  type Described,
  type KindAlong,
  PAST_A_BLOCK,
  type RecipeOptions,
  rowKind,
  setAlong,
} from "./recipe.js";

/**
 * Cases on which a wrong stopping test fires. One condition, the target, is missed along one axis. Alone, it is missed by
 * just over the tolerance, which catches a test made at the start. With a partner it forms a thin wedge: a step onto
 * either wall still misses the other, and the violation falls by a few percent a step. So any method passes through
 * violations just above the tolerance, whatever its stepsize.
 */

const MAGNITUDES = [
  "ordinary",
  "small x",
  "large x",
  "far from the origin",
  "long normals",
  "short normals",
  "small A",
  "large A",
] as const;

interface Stopping {
  size: number;
  on: Side | "X";
  kind: KindAlong;
  /** The side that has the other wall of the wedge. */
  partner: Side | "none";
  /** The constraints along the other axes: there are none, or the start meets them all, or it misses them all. */
  others: "none" | "met" | "missed";
  /** The target's place among the constraints of its side, and among the coordinates. */
  place: "last" | "first";
  /** −1 if the start is below a lower bound, or has a negative residual. */
  sign: number;
  magnitude: (typeof MAGNITUDES)[number];
  /** The tolerance as a share of the start's violation. */
  tolerance: "just under" | "well under";
  budget: "usual" | "none" | "one";
}

/** The walls of the wedge meet at this slope. The start is this much farther from S than from either wall. */
const SLOPE = 1 / 4;
const DEPTH = 2 / SLOPE;

/** The power of two by which a magnitude scales its data. It is moderate, so that rounding hides no wrong answer. */
function scaleFor(
  row: Stopping,
  { extreme }: RecipeOptions,
  small: Stopping["magnitude"],
  large: Stopping["magnitude"],
): number {
  if (row.magnitude === small) return 2 ** -Math.floor(extreme.small / 3);
  return row.magnitude === large ? 2 ** Math.floor(extreme.large / 3) : 1;
}

/** A set of the target's kind whose boundary passes through `apex`, with the outward normal `out` there. */
function wall(kind: KindAlong, apex: number[], out: number[], unit: number): ConvexSet {
  const room = 64 * DEPTH * unit;
  return setAlong(kind, kind === "hyperplane" ? apex : plus(apex, -room, out), out, room);
}

function withNormalTimes(scale: number, set: ConvexSet): ConvexSet {
  if (set.kind === "slab")
    return { ...set, normal: times(scale, set.normal), lower: scale * set.lower, upper: scale * set.upper };
  return "offset" in set ? { ...set, normal: times(scale, set.normal), offset: scale * set.offset } : set;
}

function sketch(draw: Draw, row: Stopping, options: RecipeOptions): Instance {
  const { size: n, on, partner, place, sign } = row;
  const unit = scaleFor(row, options, "small x", "large x");
  const gain = scaleFor(row, options, "small A", "large A");
  const shift = row.magnitude === "far from the origin" ? 2 ** Math.floor(options.extreme.large / 2) : 0;
  const solution = draw.list(n, () => shift + (unit * draw.int(-8, 8)) / 4);
  const axes = identity(n).map((axis) => times(sign, axis));
  if (place === "last") axes.reverse();
  const [out, along] = axes;
  const seen = (side: Stopping["on"]): number[] => times(side === "g" ? gain : 1, solution);
  const unitOn = (side: Stopping["on"]): number => unit * (side === "g" ? gain : 1);
  /** A row that passes `room` beyond the solution. An equation's residual has the case's sign. */
  const rowOn = (side: Side, direction: number[], room: number): ConvexSet => {
    const kind = rowKind(options);
    const normal = times(kind === "hyperplane" ? sign : 1, direction);
    return { kind, normal, offset: inner(normal, seen(side)) + (kind === "halfspace" ? room * unitOn(side) : 0) };
  };

  const sets: Record<Stopping["on"], ConvexSet[]> = { f: [], g: [], X: [] };
  sets[on].push(wall(row.kind, seen(on), out, unitOn(on)));
  const crowded = on !== "X" ? on : partner === "none" ? "f" : partner;
  const spare = options.largest.constraints - Number(on !== "X") - Number(partner === crowded);
  const otherAxes = row.others === "none" ? [] : axes.slice(partner === "none" ? 1 : 2).slice(0, spare);
  sets[crowded].push(...otherAxes.map((axis) => rowOn(crowded, axis, row.others === "met" ? 1 : 0)));
  if (partner !== "none") sets[partner].push(rowOn(partner, plus(times(-1, out), SLOPE, along), 0));
  // The class "split" needs a constraint on each side, and every case needs some constraint.
  for (const side of SIDES) {
    const isNeeded = options.accepts === "split" || sets.f.length + sets.g.length === 0;
    const idle = rowKind(options) === "halfspace" ? times(-1, out) : along;
    if (isNeeded && sets[side].length === 0) sets[side].push(rowOn(side, idle, 4 * DEPTH));
  }

  // A start in the wedge is on its middle line, or on the wall that belongs to X.
  const way = partner === "none" ? out : plus(times(DEPTH, along), Number(on !== "X"), out);
  const missed = row.others === "missed" ? otherAxes.reduce((sum, axis) => plus(sum, 1, axis), way) : way;
  const length = scaleFor(row, options, "short normals", "long normals");
  const [f, g] = SIDES.map((side) =>
    (place === "last" ? sets[side].toReversed() : sets[side]).map((set) => ({ set: withNormalTimes(length, set) })),
  );
  const A = identity(n).map((line) => times(gain, line));
  return { A, X: sets.X[0], f, g, start: plus(solution, unit, missed), solution };
}

function features(options: RecipeOptions): Features<Stopping> {
  const isSingle = options.accepts === "split" || options.largest.constraints === 1;
  const isFlat = ({ kind, partner, others }: Stopping): boolean =>
    (kind !== "ball" && kind !== "box") || partner !== "none" || others !== "none";
  return {
    size: { values: allowedSizes([2, 1, 5, PAST_A_BLOCK[0]], options) },
    on: {
      values: allowsBoxAsX(options) ? ["f", "g", "X"] : SIDES,
      applies: (on, { size }) => on !== "X" || size > 1 || rowKind(options) === "halfspace",
    },
    kind: {
      values: constraintKinds(options) as KindAlong[],
      applies: (_, { on }) => on !== "X",
    },
    partner: {
      values: ["none", ...SIDES],
      applies: (partner, { size, on }) => partner === "none" || (size > 1 && !(isSingle && partner === on)),
    },
    others: {
      values: isSingle ? ["none"] : ["none", "met", "missed"],
      applies: (others, { size, partner }) => others === "none" || size > (partner === "none" ? 1 : 2),
    },
    place: { values: ["last", "first"], applies: (_, { size }) => size > 1 },
    sign: { values: [1, -1] },
    magnitude: {
      values: MAGNITUDES,
      applies(magnitude, row) {
        if (magnitude.endsWith("normals")) return isFlat(row);
        return !magnitude.endsWith(" A") || row.on === "g" || row.partner === "g";
      },
    },
    tolerance: { values: ["just under", "well under"] },
    budget: { values: ["usual", "none", "one"], masks: (budget) => budget !== "usual" },
  };
}

const withBoxAsX = (row: Stopping): Stopping => (row.on === "X" ? { ...row, kind: "box" } : row);

export const STOPPING: Described<Stopping> = {
  features,
  recipe(row, options) {
    const isSlow = options.promises === "algorithm-3.1" && row.size > USUAL_SIZE;
    const share = row.tolerance === "well under" ? 1 / 16 : row.partner === "none" ? 63 / 64 : 7 / 8;
    return {
      sketch: (draw) => sketch(draw, withBoxAsX(row), options),
      iterations: { usual: isSlow ? row.size + 1 : 48, none: 0, one: 1 }[row.budget],
      tolerance: (problem) =>
        roundToDigits(share * (problem.violation(problem.start) || problem.distanceToX(problem.start)), 3),
    };
  },
};

type Blocks = Pick<Stopping, "size" | "on" | "others">;

/** The last of many rows, or the last coordinate, is missed. A solver that drops an incomplete block stalls on it. */
export const LAST_OF_MANY: Described<Blocks> = {
  features: (options) => ({
    // The steps of Algorithm 3.1 are checked one by one, and a cyclic control must get as far as the last row.
    size: {
      values: allowedSizes(PAST_A_BLOCK.slice(0, options.promises === "algorithm-3.1" ? 2 : undefined), options),
    },
    on: { values: ["f", "g"] },
    others: { values: ["met", "none"] },
  }),
  recipe(blocks, options) {
    const others = options.accepts === "split" ? "none" : blocks.others;
    const hasBoxes = constraintKinds(options).includes("box");
    const kind = blocks.others === "none" && hasBoxes ? "box" : rowKind(options);
    const plain = { partner: "none", place: "last", sign: 1, magnitude: "ordinary" } as const;
    const row: Stopping = { ...blocks, ...plain, kind, others, tolerance: "well under", budget: "usual" };
    const isStepwise = options.promises === "algorithm-3.1";
    return {
      sketch: (draw) => sketch(draw, row, options),
      iterations: isStepwise ? row.size + 1 : 64,
      tolerance: (problem) => toleranceFor(problem, options.accuracy),
      longRuns: !isStepwise,
    };
  },
};
