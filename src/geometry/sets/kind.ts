import type { Path } from "../../model/input-error.js";
import type { ConvexSet } from "../../model/instance.js";
import type { Vector } from "../../numeric/vector.js";
import type { Anchor, Draw } from "./draw.js";
import type { Shape } from "./shape.js";

/**
 * What a field of a set may hold. The schema of files and the removal of coordinates both follow from these names.
 * They stand in for zod schemas so that evaluating a set does not load zod.
 */
interface FieldTypes {
  number: number;
  "non-negative": number;
  "optional number": number | undefined;
  "optional positive": number | undefined;
  /** A number for each coordinate. */
  vector: number[];
  /** The same, with null for no bound. */
  bounds: (number | null)[];
  /** Any number of vectors. */
  rows: number[][];
  /** A vector for each coordinate. */
  square: number[][];
  /** Numbers that do not correspond to the coordinates. */
  list: number[];
}
export type Field = keyof FieldTypes;
export const PER_COORDINATE: readonly Field[] = ["vector", "bounds", "rows", "square"];
/** The names whose type is exactly T. */
type FieldFor<T> = { [F in Field]: [T, FieldTypes[F]] extends [FieldTypes[F], T] ? F : never }[Field];

/** Everything that depends on the kind of a set. `Data` is the set as an instance holds it. */
export interface SetKind<Data extends { kind: string }> {
  kind: Data["kind"];
  /** The definition of the set, for the JSON schema. */
  description: string;
  fields: Record<string, Field> & { [Key in Exclude<keyof Data, "kind">]: FieldFor<Data[Key]> };
  /** Validates the data of a set in n dimensions. */
  compile(set: Data, n: number, path: Path): Shape;
  /** Draws a set that contains the anchor. */
  draw(draw: Draw, anchor: Anchor): ConvexSet;
  /** Shrinking prefers the lower: 0 for a half-space, 1 for a set that is easy to check by hand, and 2 by default. */
  intricacy?: 0 | 1;
  /** Sets of plainer kinds that may show the same fault. */
  plainer?(set: Data, n: number): ConvexSet[];
  /** The same set when `origin` becomes the origin. A kind that cannot be moved leaves this out. */
  centredAt?(set: Data, origin: Vector): Data;
  /** Whether a set is still of its kind now that some coordinates have been removed from it. By default it is. */
  survives?(sliced: Data, isDropped: (index: number) => boolean): boolean;
}

/** A kind that a solver is sent only if it asks, as every new kind must be. It has a family of instances of its own. */
export interface ExtensionKind<Data extends { kind: string }> extends SetKind<Data> {
  /** `nearFirstAxis` has the family put the anchor near the positive first axis. */
  family: { description: string; nearFirstAxis?: boolean };
}
