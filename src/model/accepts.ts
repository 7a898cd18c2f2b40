import { type Constraint, type ConvexSet, type Instance, isSetConstraint } from "./instance.js";

/** The instances that a solver takes, from the narrowest class to the widest. */
export const ACCEPTS = ["linear", "sets", "any"] as const;
export type Accepts = (typeof ACCEPTS)[number];

export const CONSTRAINT_SETS: Record<Accepts, readonly ConvexSet["kind"][]> = {
  linear: ["halfspace"],
  sets: ["halfspace", "ball", "box"],
  any: ["halfspace", "slab", "ball", "box"],
};

export const DOMAINS: Record<Accepts, readonly ConvexSet["kind"][]> = {
  linear: ["space", "box"],
  sets: ["space", "box", "ball", "halfspace"],
  any: ["space", "box", "ball", "halfspace", "affine", "simplex"],
};

export function isAccepted(instance: Instance, accepts: Accepts): boolean {
  if (accepts === "any") return true;
  const isPlain = (constraint: Constraint): boolean =>
    isSetConstraint(constraint) && !constraint.profile && CONSTRAINT_SETS[accepts].includes(constraint.set.kind);
  const constraints = [...(instance.f ?? []), ...(instance.g ?? [])];
  return DOMAINS[accepts].includes(instance.X?.kind ?? "space") && constraints.every(isPlain);
}
