import type { Instance, Profile, SetConstraint, Side } from "../../src/model/instance.js";
import type { FamilyOptions } from "../family.js";
import { image, inner } from "./algebra.js";
import type { Draw } from "./draw.js";
import { signedPermutation } from "./matrices.js";
import { drawOrder, drawScale } from "./profiles.js";

/** A half-space or hyperplane in the space of x, `room` beyond the solution in units of its normal. */
export interface Band {
  side: Side;
  normal: number[];
  room?: number;
  kind?: "halfspace" | "hyperplane";
  profile?: Profile;
}

/** An instance on the whole space whose A is an isometry, so that a band is the same set on either side. */
export function bandInstance(draw: Draw, solution: number[], start: number[], bands: readonly Band[]): Instance {
  const A = signedPermutation(draw, solution.length);
  const on = (wanted: Side): SetConstraint[] =>
    bands
      .filter(({ side }) => side === wanted)
      .map(({ side, normal, room = 0, kind = "halfspace", profile }) => ({
        set: { kind, normal: side === "f" ? [...normal] : image(A, normal), offset: inner(normal, solution) + room },
        ...(profile && { profile: { ...profile } }),
      }));
  return { A, X: { kind: "space" }, f: on("f"), g: on("g"), start, solution };
}

/**
 * Sometimes a power with which r is still exactly the distance. That needs a hyperplane: across the boundary of a
 * half-space the modulus is 2^(1−β) times larger.
 */
export function drawExactPower(draw: Draw, options: FamilyOptions): Pick<Band, "kind" | "profile"> {
  if (options.accepts !== "any" || (options.beta === undefined && draw.chance(3 / 4))) return {};
  return { kind: "hyperplane", profile: { kind: "power", exponent: drawOrder(draw, options), scale: drawScale(draw) } };
}
