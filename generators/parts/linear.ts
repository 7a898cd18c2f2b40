import type { Instance, Profile, SetConstraint, Side } from "../../src/model/instance.js";
import { image, inner } from "../../src/numeric/algebra.js";
import type { FamilyOptions } from "../family.js";
import type { Draw } from "./draw.js";
import { signedPermutation } from "./matrices.js";
import { drawOrder, drawScale } from "./profiles.js";

/** A half-space or hyperplane in the space of x, `room` beyond the solution in units of its normal. */
export interface LinearConstraint {
  side: Side;
  normal: number[];
  room?: number;
  kind?: "halfspace" | "hyperplane";
  profile?: Profile;
}

/** An instance on the whole space whose A is an isometry, so that a constraint is the same set on either side. */
export function linearInstance(
  draw: Draw,
  solution: number[],
  start: number[],
  constraints: readonly LinearConstraint[],
): Instance {
  const A = signedPermutation(draw, solution.length);
  const on = (wanted: Side): SetConstraint[] =>
    constraints
      .filter(({ side }) => side === wanted)
      .map(({ side, normal, room = 0, kind = "halfspace", profile }) => ({
        set: { kind, normal: side === "f" ? [...normal] : image(A, normal), offset: inner(normal, solution) + room },
        ...(profile && { profile: { ...profile } }),
      }));
  return { A, X: { kind: "space" }, f: on("f"), g: on("g"), start, solution };
}

/**
 * Sometimes draws a power profile under which the radius r is still exactly the distance. That needs a hyperplane:
 * across the boundary of a half-space the Hölder modulus is 2^(1−β) times larger.
 */
export function drawExactPower(draw: Draw, options: FamilyOptions): Pick<LinearConstraint, "kind" | "profile"> {
  if (options.accepts !== "any" || (options.beta === undefined && draw.chance(3 / 4))) return {};
  return { kind: "hyperplane", profile: { kind: "power", exponent: drawOrder(draw, options), scale: drawScale(draw) } };
}
