import { identity } from "../../src/edits/geometry.js";
import { CONSTANT_TOLERANCE } from "../../src/numeric/rounding.js";
import type { FamilyOptions, Sketch } from "../family.js";
import { drawnFamily } from "../parts/draw.js";
import { inPlane, normalAt, type Point, stepBack, supportsPlane, throughOrigin } from "../parts/plane.js";

/**
 * The start's distance from the origin over its violation of the last line. What the path loses in a window of s steps
 * is of the order of the inverse square of this ratio.
 */
const NARROWNESS = 64;

/**
 * s lines through the origin, for the cyclic control. Each is violated by λr when its turn comes and the last by r, all
 * on the same side, so the path is nearly straight and ends by the last line, which x_1 violates by (1 + λ²(s − 1)) r.
 * Those are the conditions for equality in the triangle and Cauchy–Schwarz inequalities behind the sharp Lemma 4.2.
 * Half-planes would not do: all turned one way, they have solutions as near as the last of them.
 *
 * With each line as both an f and a g, a step is twice as long. That uses (1 + 4λ²(s − 1)) / (2 + 8s) of the printed lemma.
 */
export function fan(options: FamilyOptions, s: number, stepsize: number, bothSides: boolean): Sketch {
  const pull = bothSides ? 2 * stepsize : stepsize;
  const start: Point = [NARROWNESS * (1 + pull ** 2 * (s - 1)), 0];
  const normals: Point[] = [];
  for (let x = start; normals.length < s; ) {
    const gap = normals.length < s - 1 ? pull : 1;
    const normal = normalAt(x, gap, 1);
    normals.push(normal);
    x = stepBack(x, pull * gap, normal);
  }
  // The point that is least violated for its distance is midway between the outermost lines, and a chord between unit
  // normals is twice the sine of half their angle.
  const chord = Math.hypot(normals[0][0] - normals[s - 1][0], normals[0][1] - normals[s - 1][1]);
  const lines = () => normals.map((normal) => throughOrigin("hyperplane", inPlane(options, normal)));
  const solution = inPlane(options, [0, 0]);
  return {
    A: identity(solution.length),
    f: lines(),
    g: bothSides ? lines() : [],
    start: inPlane(options, start),
    solution,
    truth: { q: 1, kappa: (2 / chord) * (1 + CONSTANT_TOLERANCE) },
    run: { control: { kind: "cyclic" }, stepsize, iterations: 2 * s },
  };
}

export default drawnFamily({
  id: "fan",
  description: "lines through a point, each just beyond the one before: the sharp Lemma 4.2 is tight for every window",
  extremal: true,
  supports: supportsPlane,
  sketch(draw, options) {
    const bothSides = draw.chance(1 / 3);
    const stepsize = draw.pick(bothSides ? [1 / 2, 63 / 64, 63 / 64] : [1 / 4, 1 / 2, 3 / 4, 15 / 16]);
    return fan(options, draw.int(2, options.maxConstraints), stepsize, bothSides);
  },
});
