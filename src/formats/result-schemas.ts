import { z } from "zod";
import { type Counterexample, type Failure, REPORT_FORMAT, type Report, VERDICTS } from "../engine/report.js";
import { ACCEPTS } from "../model/accepts.js";
import { type Case, CONTROLS, PROMISES } from "../model/case.js";
import { instanceSchema } from "./instance-schema.js";

export const COUNTEREXAMPLE_FORMAT = "fejer/counterexample@1";

const vector = z.array(z.number());
const count = z.int().nonnegative();
const names = z.array(z.string());
const counts = z.record(z.string(), count);

const controlSchema = z.discriminatedUnion("kind", [
  z.strictObject({ kind: z.literal("most-violated"), alpha: z.number().gt(0).lte(1).optional() }),
  z.strictObject({ kind: z.literal("intermittent"), s: z.int().positive() }),
  z.strictObject({ kind: z.literal("blocks"), size: z.int().positive() }),
  z.strictObject({ kind: z.literal(["cyclic", "parallel", "stochastic", "shuffled", "alternating"]) }),
]);

const caseFields = {
  instance: instanceSchema,
  start: vector,
  control: controlSchema,
  stepsize: z.number().positive(),
  iterations: count,
  tolerance: z.number().nonnegative(),
  seed: z.int(),
  runs: z.int().positive().optional(),
  modulusAssumed: z.boolean().optional(),
  minStepsize: z.number().positive().optional(),
  randomWeights: z.boolean().optional(),
  starved: count.optional(),
};
const caseSchema: z.ZodType<Case> = z.strictObject(caseFields);

const failureSchema: z.ZodType<Failure> = z.strictObject({
  inequality: z.string(),
  left: z.number().optional(),
  right: z.number().optional(),
  slack: z.number().optional(),
  precise: z.strictObject({ left: z.string(), right: z.string() }).optional(),
  tightness: z.number(),
  step: count.optional(),
  witness: vector.optional(),
  cause: z.string().optional(),
  details: names,
  output: z.string().optional(),
});

const findingFields = {
  confirmed: z.boolean(),
  confidence: z.number().optional(),
  failure: failureSchema,
  dropped: names,
  path: z.array(vector),
};

/** A saved counterexample. It is data only: it names a claim, and never a module or a command. */
export interface SavedCounterexample extends Omit<Counterexample, "index" | "file" | "command"> {
  format: typeof COUNTEREXAMPLE_FORMAT;
  claim: string;
  /** The name of the solver that failed, for the reader. */
  solver: string;
}

export const counterexampleSchema: z.ZodType<SavedCounterexample> = z.strictObject({
  format: z.literal(COUNTEREXAMPLE_FORMAT),
  claim: z.string(),
  solver: z.string(),
  ...caseFields,
  ...findingFields,
});

const reportedCounterexample = z.strictObject({
  ...caseFields,
  ...findingFields,
  index: count.optional(),
  file: z.string().optional(),
  command: z.string().optional(),
});

const claimSchema = z.strictObject({
  id: z.string(),
  statement: z.string(),
  verdict: z.enum(VERDICTS),
  held: count,
  violated: count,
  inconclusive: count,
  skipped: count,
  tightness: z.number().nullable(),
  skippedBecause: counts,
  counterexample: reportedCounterexample.optional(),
  mostSevere: reportedCounterexample.optional(),
  expectedFailure: z.string().optional(),
});

const figureSchema = z.strictObject({
  case: caseSchema,
  index: count,
  interest: z.number(),
  points: z.array(
    z.strictObject({
      k: count,
      distance: z.tuple([z.number(), z.number().nullable()]),
      violation: z.number(),
      distanceEnvelope: z.number().optional(),
      violationEnvelope: z.number().optional(),
    }),
  ),
  distanceSource: z.string().optional(),
  violationSource: z.string().optional(),
});

const searchSchema = z.strictObject({
  claim: z.string(),
  dropped: names,
  progress: z.array(z.strictObject({ cases: count, tightness: z.number() })),
  best: caseSchema.optional(),
  threshold: z
    .strictObject({
      parameter: z.string(),
      value: z.number().nullable(),
      fails: z.enum(["above", "below"]),
      normA: z.number().optional(),
      settled: z.boolean(),
    })
    .optional(),
});

export const reportSchema: z.ZodType<Report> = z.strictObject({
  format: z.literal(REPORT_FORMAT),
  command: z.enum(["check", "audit", "explore", "replay"]),
  seed: z.int(),
  cases: count,
  verdict: z.enum(["holds", "violated", "inconclusive"]),
  reason: z.string().optional(),
  partial: z.boolean().optional(),
  solver: z.strictObject({
    name: z.string(),
    promises: z.enum(PROMISES),
    accepts: z.enum(ACCEPTS),
    controls: z.array(z.enum(CONTROLS)),
    precision: z.enum(["double", "single"]),
    builtIn: z.boolean(),
  }),
  claims: z.array(claimSchema),
  endings: z.strictObject({
    feasible: count,
    budget: count,
    gaveUp: count,
    misbehaved: count,
    infeasibleStarts: count,
    reached: count,
  }),
  classes: counts,
  lost: z.array(z.strictObject({ index: count, message: z.string() })),
  saved: z.array(z.strictObject({ file: z.string(), claim: z.string(), verdict: z.enum(VERDICTS) })),
  notes: names,
  plan: z
    .strictObject({
      cases: count,
      generated: z.boolean(),
      decisive: names,
      fingerprint: z.string(),
      diagnosis: z.string().optional(),
    })
    .optional(),
  shard: z.strictObject({ index: z.int().positive(), count: z.int().positive() }).optional(),
  figure: figureSchema.optional(),
  search: searchSchema.optional(),
});
