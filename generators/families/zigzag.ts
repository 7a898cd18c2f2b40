import { halfspace } from "../../src/edits/geometry.js";
import { roundToDigits } from "../../src/numeric/digits.js";
import { CONSTANT_TOLERANCE } from "../../src/numeric/rounding.js";
import { axis, range } from "../../src/numeric/vector.js";
import type { FamilyOptions, Sketch, Staging } from "../family.js";
import { drawnFamily } from "../parts/draw.js";
import { inPlane, normalAt, type Point, stepBack, supportsPlane, throughOrigin } from "../parts/plane.js";

/** The gap between successive plateaus. It is far above rounding, and far below what a step leaves of a violation. */
const LEVEL_GAP = 2 ** -20;

/**
 * `count` half-planes through the origin, for the most-violated control, turned left and right in turn so that the origin
 * stays the nearest solution. Each is violated by 1 at its own iterate. The later ones are violated by more, but their
 * plateaus hide that, and fall slightly so that they are chosen in order. So every step takes exactly λ(2 − λ) off d², from
 * d_1² = 1 + λ(2 − λ)(count − 1), and `count` iterates are not δ-feasible for ε just under 1.
 */
export function zigzag(options: FamilyOptions, count: number, stepsize: number): Sketch & { run: Staging } {
  const level = (i: number): number => 1 - i * LEVEL_GAP;
  const reach = Math.sqrt(1 + stepsize * (2 - stepsize) * (count - 1));
  const normals: Point[] = [];
  for (let i = 0, x: Point = [reach, 0]; i < count; i++) {
    normals.push(normalAt(x, level(i), i % 2 === 0 ? 1 : -1));
    x = stepBack(x, stepsize * level(i), normals[i]);
  }
  return {
    A: range(options.minDimension).map(() => inPlane(options, [0, 0])),
    f: normals.map((normal, i) => ({
      ...throughOrigin("halfspace", inPlane(options, normal)),
      profile: { kind: "plateau", from: level(i), to: Math.ceil(reach) },
    })),
    start: inPlane(options, [reach, 0]),
    solution: inPlane(options, [0, 0]),
    // The violation is at least the lowest level or the largest signed distance, whichever is less. x_1 attains this κ.
    truth: { q: 1, kappa: Math.max(reach / level(count - 1), hoffman(normals)) * (1 + CONSTANT_TOLERANCE) },
    // The budget is just past the printed bound d_1² / (2c ε²), so that a run could exceed that bound.
    run: {
      control: { kind: "most-violated", alpha: 1 },
      stepsize,
      iterations: Math.ceil(reach ** 2 / (2 * stepsize * (1 - stepsize))) + 1,
    },
  };
}

/** The most that d can be over the largest signed distance. That is attained midway between two normals. */
function hoffman(normals: readonly Point[]): number {
  const angles = normals.map(([x, y]) => Math.atan2(y, x)).sort((a, b) => a - b);
  return 1 / Math.cos(Math.max(...angles.slice(1).map((angle, i) => angle - angles[i])) / 2);
}

/**
 * The zigzag as one constraint, the last of W, of which the others are never violated. Any control then takes the same
 * steps, one in W on average, which comes close to the bounds on the steps of the cyclic and stochastic controls.
 */
export function folded(sketch: ReturnType<typeof zigzag>, W: number, kind: "cyclic" | "stochastic"): Sketch {
  const { f = [], start = [], run } = sketch;
  const idle = range(W - 1).map((i) => halfspace(axis(start.length, 0), Math.ceil(start[0]) + 1 + i));
  return {
    ...sketch,
    f: [...idle, { kind: "max", of: f }],
    run: { ...run, control: { kind }, iterations: W * run.iterations },
  };
}

export default drawnFamily({
  id: "zigzag",
  description: "half-planes turned left and right in turn, each violated by ε at its own step: the counts are tight",
  extremal: true,
  weight: 2,
  supports: supportsPlane,
  sketch(draw, options) {
    const most = options.maxConstraints;
    const count = draw.chance(1 / 2) ? most : draw.int(2, most);
    // The share of the printed Theorem 4.2 is about 1 / ((1 + λ/2)(1 + 1/(2λ count))), best near λ = 1/√count.
    const stepsize = draw.pick([1 / 16, roundToDigits(1 / Math.sqrt(count + 3), 2), 1 / 2]);
    const sketch = zigzag(options, count, stepsize);
    if (draw.chance(1 / 2)) return sketch;
    return folded(sketch, draw.int(1, Math.min(3, most)), draw.pick(["cyclic", "stochastic"]));
  },
});
