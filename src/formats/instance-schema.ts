/** The shape of an instance file. Sizes and geometry are checked when the problem is built. */

import { type ZodType, z } from "zod";
import type { Field } from "../geometry/sets/kind.js";
import { SETS } from "../geometry/sets.js";
import {
  type CallbackConstraint,
  type Constraint,
  type ConvexSet,
  INSTANCE_FORMAT,
  type Instance,
  type Profile,
} from "../model/instance.js";

/** No file can hold a function. */
type FileConstraint = Exclude<Constraint, CallbackConstraint>;

const vector = z.array(z.number());
const matrix = z.array(vector);
const positive = z.number().positive();
const nonNegative = z.number().nonnegative();
const scale = positive.optional().describe("A factor on the value; 1 by default.");
const SHARE = "must be in (0, 1]";

const FIELDS: Record<Field, ZodType> = {
  number: z.number(),
  "non-negative": nonNegative,
  "optional number": z.number().optional(),
  "optional positive": positive.optional(),
  vector,
  bounds: z.array(z.number().nullable()).describe("One bound a coordinate; null is no bound."),
  rows: matrix,
  square: matrix,
  list: vector,
};

const [firstSet, ...otherSets] = SETS.map(({ kind, fields, description }) => {
  const shape = Object.fromEntries(Object.entries(fields).map(([key, field]) => [key, FIELDS[field]]));
  return z.strictObject({ kind: z.literal(kind), ...shape }).describe(description);
});
// The cast is safe because `SetKind` holds the fields of each kind to the type of its data.
const setSchema = z
  .discriminatedUnion("kind", [firstSet, ...otherSets])
  .meta({ id: "set", description: "A closed convex set." }) as ZodType as ZodType<ConvexSet>;

const profileSchema = z
  .discriminatedUnion("kind", [
    z.strictObject({ kind: z.literal("power"), exponent: positive, scale }).describe("sign(t) |t|^exponent"),
    z.strictObject({ kind: z.literal("saturating"), width: positive, scale }).describe("t / (width + |t|)"),
    z
      .strictObject({ kind: z.literal("plateau"), from: z.number(), to: z.number(), scale })
      .describe("Slope 1, but level between from and to."),
    z
      .strictObject({ kind: z.literal("flat"), exponent: positive, knee: positive, scale })
      .describe("sign(t) (knee / exponent) |t / knee|^exponent up to |t| = knee, and slope 1 beyond."),
  ])
  .meta({ id: "profile", description: "A non-decreasing function of the signed distance t." });

const affineSchema = z
  .strictObject({ slope: vector, intercept: z.number() })
  .meta({ id: "affineFunction", description: "⟨slope, x⟩ + intercept" });

const constraintSchema = z
  .discriminatedUnion("kind", [
    z
      .strictObject({ kind: z.literal("set").optional(), set: setSchema, profile: profileSchema.optional() })
      .describe("The signed distance to a set, passed through an optional profile."),
    z
      .strictObject({
        kind: z.enum(["max", "min"]),
        get of(): ZodType<FileConstraint[]> {
          return z.array(constraintSchema);
        },
      })
      .describe("The largest, or the smallest, of several constraints. The smallest is not quasi-convex."),
    z
      .strictObject({
        kind: z.literal("ratio"),
        numerator: affineSchema,
        denominator: affineSchema,
        minDenominator: z.number(),
        floor: z.number(),
      })
      .describe("numerator / max(denominator, minDenominator) ≥ floor"),
    z
      .strictObject({
        kind: z.literal("sharpe"),
        mean: vector,
        covariance: matrix,
        floor: z.number(),
        minRisk: z.number().optional().describe("By default the least risk of any portfolio whose weights sum to 1."),
      })
      .describe("⟨mean, x⟩ / max(√(xᵀ covariance x), minRisk) ≥ floor"),
    z
      .strictObject({ kind: z.literal("cobb-douglas"), exponents: vector, floor: z.number(), scale })
      .describe("scale · Π x[i]^exponents[i] ≥ floor"),
    z
      .strictObject({ kind: z.literal("quadratic"), matrix, slope: vector, intercept: z.number() })
      .describe("xᵀ matrix x + ⟨slope, x⟩ + intercept ≤ 0, for a positive semidefinite matrix"),
  ])
  .meta({ id: "constraint", description: "A function that must be at most 0." });

/** Stands for a number, a vector or a matrix in an instance file. No stored result has one. */
export const referenceSchema = z
  .strictObject({
    file: z.string().min(1).describe("A .npy, .npz, .mat, .mtx or delimited file, relative to this one."),
    name: z.string().optional().describe("The array, in a file that holds several; or a column of delimited text."),
    header: z.boolean().optional().describe("Whether delimited text starts with a header, where that is in doubt."),
  })
  .describe("Numbers that are in another file.");

const sparseSchema = z
  .strictObject({ shape: z.tuple([z.int(), z.int()]), rows: vector, columns: vector, values: vector })
  .meta({ id: "sparseMatrix", description: "values[k] is in rows[k] and columns[k], from 0. Repeated entries add." });

const instanceShape = z
  .strictObject({
    $schema: z.string().optional().describe("Where an editor finds this schema."),
    format: z
      .literal(INSTANCE_FORMAT, `this version of fejer reads instances of format "${INSTANCE_FORMAT}"`)
      .optional(),
    name: z.string().optional().describe("A name for reports."),
    A: z.union([matrix, sparseSchema]).describe("The linear map: a list of rows, or sparse."),
    X: setSchema.optional().describe("The set that x must lie in; the whole space by default."),
    f: z.array(constraintSchema).optional().describe("Constraints on x."),
    g: z.array(constraintSchema).optional().describe("Constraints on Ax."),
    beta: z.number().gt(0, SHARE).lte(1, SHARE).optional().describe("The Hölder order; derived if left out."),
    L: positive.optional().describe("The Hölder modulus; derived if left out."),
    region: z
      .strictObject({ center: vector, radius: nonNegative })
      .optional()
      .describe("The ball on which beta and L are derived, for constraints that have no global modulus."),
    start: vector.optional().describe("The first iterate."),
    solution: vector.optional().describe("A known feasible point."),
    truth: z
      .strictObject({
        q: positive,
        kappa: positive,
        distance: z
          .tuple([nonNegative, nonNegative])
          .optional()
          .describe("A lower and an upper bound on the distance from start to the solution set."),
      })
      .optional()
      .describe(
        "An error bound: the distance to the solution set, to the power q, is at most kappa times the violation.",
      ),
  })
  .meta({ title: "fejer instance", description: "Find x in X with every f[i](x) ≤ 0 and every g[j](Ax) ≤ 0." });

export const instanceSchema: ZodType<Instance> = instanceShape;

/** Each kind and key of a type, such as `power.exponent`. */
type KeysOf<T> = T extends { kind?: infer Kind } ? `${Kind & string}.${keyof T & string}` : never;
type Described<Keys extends Known, Known> = Keys;

/**
 * The model states these shapes as types, since it loads no library. The annotation above fails to compile if a file
 * could hold what they do not allow, and this if they have a kind or a key that no file can.
 */
export type Agreement = [
  Described<keyof Instance, keyof z.infer<typeof instanceShape>>,
  Described<KeysOf<Profile>, KeysOf<z.infer<typeof profileSchema>>>,
  Described<KeysOf<FileConstraint>, KeysOf<z.infer<typeof constraintSchema>>>,
];
