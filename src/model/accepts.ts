import { InputError } from "./input-error.js";
import {
  type Constraint,
  type ConvexSet,
  EXTENSIONS,
  extensionsOf,
  type Instance,
  isSetConstraint,
} from "./instance.js";
import { LIMITS } from "./limits.js";
import { shapeOf } from "./matrix-data.js";

/** The classes of instances that a solver may take. */
export const ACCEPTS = ["equations", "inequalities", "split", "linear", "sets", "any"] as const;
export type Accepts = (typeof ACCEPTS)[number];

export { EXTENSIONS };

export const CONSTRAINT_SETS: Record<Accepts, readonly ConvexSet["kind"][]> = {
  equations: ["hyperplane"],
  inequalities: ["halfspace"],
  split: ["halfspace", "ball", "box"],
  linear: ["halfspace"],
  sets: ["halfspace", "ball", "box"],
  any: ["halfspace", "slab", "ball", "box"],
};

export const DOMAINS: Record<Accepts, readonly ConvexSet["kind"][]> = {
  equations: ["space"],
  inequalities: ["space"],
  split: ["space"],
  linear: ["space", "box"],
  sets: ["space", "box", "ball", "halfspace"],
  any: ["space", "box", "ball", "halfspace", "affine", "simplex"],
};

/** What each class leaves out, for the report. */
export const LEFT_OUT: Record<Accepts, string> = {
  equations: "everything but hyperplanes in the whole space",
  inequalities: "everything but half-spaces in the whole space",
  split: "everything but one C and one Q in the whole space",
  linear: "everything but half-spaces",
  sets: "profiles, maxima, ratios, slabs and hyperplanes",
  any: "",
};

const WIDER: Record<Accepts, readonly Accepts[]> = {
  equations: ["any"],
  inequalities: ["linear", "sets", "any"],
  split: ["sets", "any"],
  linear: ["sets", "any"],
  sets: ["any"],
  any: [],
};

/** Whether every instance of the class `inner` is in `outer`. */
export function isWithin(inner: Accepts, outer: Accepts): boolean {
  return inner === outer || WIDER[inner].includes(outer);
}

/** The one of two classes that lies within the other. */
export function narrower(first: Accepts, second: Accepts): Accepts {
  if (isWithin(first, second)) return first;
  if (isWithin(second, first)) return second;
  throw new InputError(`the classes "${first}" and "${second}" cannot be combined: neither lies within the other`);
}

/** Whether an instance is in a class. The classes that take balls take the sets of `EXTENSIONS` wherever they take a ball. */
export function isAccepted(instance: Instance, accepts: Accepts): boolean {
  if (accepts === "any") return true;
  const { X, f = [], g = [] } = instance;
  const isAmong = (kinds: readonly ConvexSet["kind"][], kind: ConvexSet["kind"]): boolean =>
    kinds.includes(EXTENSIONS.some((name) => name === kind) ? "ball" : kind);
  const isPlain = (constraint: Constraint): boolean =>
    isSetConstraint(constraint) && !constraint.profile && isAmong(CONSTRAINT_SETS[accepts], constraint.set.kind);
  if (accepts === "split" && (f.length !== 1 || g.length !== 1)) return false;
  return isAmong(DOMAINS[accepts], X?.kind ?? "space") && f.every(isPlain) && g.every(isPlain);
}

/** Why a solver cannot be given an instance, if it cannot. */
export function refusal(
  instance: Instance,
  { accepts, understands }: { accepts: Accepts; understands?: readonly string[] },
): string | undefined {
  if (!isAccepted(instance, accepts)) return `solver accepts only ${accepts}`;
  const [m, n] = shapeOf(instance.A);
  // A sparse A is sent dense while it fits.
  const unknown = extensionsOf(instance).find(
    (name) => !understands?.includes(name) && (name !== "sparse" || m * n > LIMITS.entries),
  );
  const why = unknown === "sparse" ? "A is too large to send dense, and the " : "";
  return unknown && `${why}solver's understands lacks "${unknown}"`;
}
