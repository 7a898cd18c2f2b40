import type { Profile } from "../../src/model/instance.js";
import type { FamilyOptions } from "../family.js";
import type { Draw } from "./draw.js";

const ORDERS = [0.1, 0.125, 0.2, 0.25, 0.3, 0.5, 0.5, 0.7, 0.75, 0.9];

export function drawOrder(draw: Draw, { beta, gentle }: FamilyOptions): number {
  return beta ?? draw.pick(gentle ? ORDERS.filter((order) => order >= 0.5) : ORDERS);
}

export function drawScale(draw: Draw): number {
  return draw.pick([0.25, 0.5, 2, 3, 8]);
}

/** A profile that is not convex, or not sharp at zero, with slope at most `scale` near the boundary. */
export function drawBentProfile(draw: Draw, unit: number, scale: number): Profile {
  const length = unit * draw.pick([0.25, 1, 4]);
  return draw.pick<Profile>([
    { kind: "saturating", width: length, scale: scale * length },
    { kind: "plateau", from: length, to: length * draw.pick([1.5, 4]), scale },
    { kind: "flat", exponent: draw.pick([1.25, 1.5, 2, 3]), knee: length, scale },
    { kind: "power", exponent: draw.pick([1.25, 2]), scale: scale / 16 },
  ]);
}
