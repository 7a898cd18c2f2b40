import { InputError, type Path, unknownName } from "../model/input-error.js";
import type { Profile } from "../model/instance.js";
import { requireOrdered, requirePositive } from "../model/validate.js";
import { ONE, type Precise, precise, preciseMax, preciseMin, ZERO } from "../numeric/precise.js";
import type { Growth } from "./pieces.js";

/** A profile φ with scale 1. It never decreases, so φ of a convex function is quasi-convex, with the same normals. */
export interface Curve {
  apply(t: number): number;
  applyPrecisely(t: Precise): Precise;
  /** The Hölder order of φ. */
  order: number;
  /** Its modulus of that order on [low, high]. */
  modulus(low: number, high: number): number;
  /** A lower bound on φ over [0, reach]. */
  growth(reach: number): Growth;
}

export const IDENTITY: Curve = {
  apply: (t) => t,
  applyPrecisely: (t) => t,
  order: 1,
  modulus: () => 1,
  growth: () => ({ order: 1, scale: 1 }),
};

function signedPower(t: Precise, exponent: number): Precise {
  const size = t.abs().pow(precise(exponent));
  return t.isNegative() ? size.neg() : size;
}

function power(p: number): Curve {
  return {
    apply: (t) => (t < 0 ? -((-t) ** p) : t ** p),
    applyPrecisely: (t) => signedPower(t, p),
    order: Math.min(p, 1),
    // For p < 1 the worst pair is (t, −t), which gives 2t^p = 2^(1−p) (2t)^p; on one side of 0 it is (t, 0).
    modulus: (low, high) =>
      p > 1 ? p * Math.max(Math.abs(low), Math.abs(high)) ** (p - 1) : low < 0 && high > 0 ? 2 ** (1 - p) : 1,
    growth: () => ({ order: p, scale: 1 }),
  };
}

function saturating(width: number): Curve {
  return {
    apply: (t) => t / (width + Math.abs(t)),
    applyPrecisely: (t) => t.div(t.abs().plus(precise(width))),
    order: 1,
    modulus: () => 1 / width,
    growth: (reach) => ({ order: 1, scale: 1 / (width + reach) }),
  };
}

function plateau(from: number, to: number): Curve {
  return {
    apply: (t) => Math.min(t, from) + Math.max(0, t - to),
    applyPrecisely: (t) => preciseMin([t, precise(from)]).plus(preciseMax([ZERO, t.minus(precise(to))])),
    order: 1,
    modulus: () => 1,
    // φ(t)/t is least at the far end of the plateau.
    growth: (reach) => ({ order: 1, scale: Math.min(1, from / Math.min(reach, to)) }),
  };
}

function flat(p: number, knee: number): Curve {
  const size = (t: number): number => (t <= knee ? (knee / p) * (t / knee) ** p : t - knee + knee / p);
  return {
    apply: (t) => (t < 0 ? -size(-t) : size(t)),
    applyPrecisely: (t) => {
      const share = t.div(precise(knee));
      const beyond = preciseMax([ZERO, share.abs().minus(ONE)]).times(t.isNegative() ? -1 : 1);
      return signedPower(share.minus(beyond), p).div(precise(p)).plus(beyond).times(precise(knee));
    },
    order: 1,
    modulus: () => 1,
    // φ(t)/t^p is constant up to the knee and falls after it.
    growth: (reach) => ({ order: p, scale: size(Math.max(reach, knee)) / Math.max(reach, knee) ** p }),
  };
}

export function compileProfile(profile: Profile, path: Path): Curve {
  switch (profile?.kind) {
    case "power":
      return requirePositive(profile.exponent, [...path, "exponent"]) === 1 ? IDENTITY : power(profile.exponent);
    case "saturating":
      return saturating(requirePositive(profile.width, [...path, "width"]));
    case "plateau":
      requireOrdered(
        requirePositive(profile.from, [...path, "from"]),
        requirePositive(profile.to, [...path, "to"]),
        path,
      );
      return plateau(profile.from, profile.to);
    case "flat":
      if (requirePositive(profile.exponent, [...path, "exponent"]) < 1) {
        throw new InputError(`must be at least 1, got ${profile.exponent}`, [...path, "exponent"]);
      }
      return flat(profile.exponent, requirePositive(profile.knee, [...path, "knee"]));
    default: {
      const kind = (profile as Profile | undefined)?.kind;
      throw new InputError(unknownName("kind of profile", kind, ["power", "saturating", "plateau", "flat"]), path);
    }
  }
}
