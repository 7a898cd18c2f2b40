/**
 * The messages of protocol 1, for those who implement it. The harness itself checks them in src/adapters, where the
 * sizes of the case are known.
 */

import { type ZodObject, type ZodType, z } from "zod";
import { EXTENSIONS } from "../geometry/accepted.js";
import { ACCEPTS } from "../model/accepts.js";
import { MISBEHAVIOURS, PROMISES, PROTOCOL_CONTROLS, STATUSES } from "../model/case.js";
import { SIDES } from "../model/instance.js";
import { LIMITS } from "../model/limits.js";
import { instanceSchema } from "./instance-schema.js";

function oneOrMany(item: ZodType): ZodType {
  return z.union([z.array(item), item]);
}

const vector = z.array(z.number());
const absent = z.never().optional();
const bounded = z.number().gte(-LIMITS.magnitude).lte(LIMITS.magnitude);
const index = z.int().nonnegative();
const numbers = oneOrMany(bounded).meta({ id: "numbers", description: "A bare number is a list of one." });
const indices = oneOrMany(index).meta({ id: "indices", description: "From 0. A bare number is a list of one." });
const controlName = z.enum(PROTOCOL_CONTROLS);
const termName = z.string().regex(/^[A-Za-z]\w{0,62}$/);
const parameterRange = z.strictObject({ min: bounded, max: bounded, integer: z.boolean().nullish() });

const hello = z
  .looseObject({
    type: z.literal("hello"),
    protocol: z.literal(1),
    name: z.string().nullish().describe("A name for reports."),
    promises: z.enum(PROMISES).describe("The level that the solver is held to."),
    accepts: z.enum(ACCEPTS).nullish().describe("The class of instances that it takes; any by default."),
    controls: oneOrMany(controlName).nullish().describe("For algorithm-3.1 only; all five by default."),
    precision: z.enum(["double", "single"]).nullish().describe("Of its arithmetic; double by default."),
    rounding: z.literal("plain").nullish().describe("It divides by nothing that the problem's condition makes small."),
    converges: z.boolean().nullish().describe("It reaches any tolerance on a consistent problem, given steps enough."),
    parameters: z.record(termName, parameterRange).nullish().describe("Its own; each case has a value for each."),
    understands: oneOrMany(z.enum(EXTENSIONS)).nullish().describe("What it is sent only if it asks."),
  })
  .meta({ id: "hello", description: "The solver's first message." });

const evaluate = z
  .looseObject({
    type: z.literal("evaluate"),
    side: z.enum(SIDES),
    at: numbers,
    indices: indices.nullish(),
  })
  .meta({ id: "evaluate", description: "Asks for the f at x, or the g at y = Ax: all of them, or those in indices." });

const project = z
  .discriminatedUnion("onto", [
    z.looseObject({ type: z.literal("project"), onto: z.literal("X"), at: numbers }),
    z.looseObject({ type: z.literal("project"), onto: z.enum(SIDES), at: numbers, index }),
  ])
  .meta({ id: "project", description: "Asks for the nearest point in X, or in the set of one constraint." });

const iterate = z
  .looseObject({
    type: z.literal("iterate"),
    x: numbers,
    stepsize: bounded.nullish(),
    I: indices.nullish(),
    J: indices.nullish(),
    mu: numbers.nullish(),
    nu: numbers.nullish(),
    extra: z.record(termName, numbers.nullable()).nullish().describe("The method's own sequences, for formulas."),
  })
  .meta({ id: "iterate", description: "The next of x_2, x_3, …, and any choices of the step that led to it." });

const done = z
  .looseObject({
    type: z.literal("done"),
    status: z.union([z.enum([...STATUSES, "declined"]), z.string().startsWith("declined:")]),
    reason: z.string().nullish().describe("Why the case is declined. It may also follow the status, after a colon."),
    overwrote: oneOrMany(z.string()).nullish().describe("The arrays of a client's helpers that the solver changed."),
  })
  .meta({ id: "done", description: "Ends a case." });

const error = z
  .looseObject({
    type: z.literal("error"),
    message: z.string(),
    output: z.string().optional().describe("More text for the report, such as a traceback."),
    kind: z
      .enum([...MISBEHAVIOURS, "usage"])
      .exclude(["timeout"])
      .optional()
      .describe("crash by default. usage ends the run as bad input."),
  })
  .meta({ id: "error", description: "Ends a case with a finding. In place of hello, it ends the run." });

const sentInstance = (instanceSchema as unknown as ZodObject)
  .pick({ A: true, X: true, f: true, g: true, beta: true, L: true })
  .required()
  .extend({ solution: absent, truth: absent })
  .loose();

const control = z.discriminatedUnion("kind", [
  z.looseObject({ kind: z.literal("most-violated"), alpha: z.number().gt(0).lte(1).optional() }),
  z.looseObject({ kind: z.literal("intermittent"), s: z.int().positive() }),
  z.looseObject({ kind: controlName.exclude(["most-violated", "intermittent"]) }),
]);

const caseMessage = z
  .looseObject({
    type: z.literal("case"),
    instance: sentInstance,
    start: vector.describe("x_1"),
    control,
    stepsize: z.number().positive(),
    iterations: z.int().nonnegative().describe("The most steps that the solver may take."),
    tolerance: z.number().nonnegative().describe("The largest value that a constraint may have at a feasible point."),
    seed: z.int().describe("For the solver's random choices."),
    parameters: z.record(termName, z.number()).optional().describe("For a solver that declares parameters."),
  })
  .meta({ id: "case", description: "Begins a case." });

const evaluation = z
  .looseObject({
    type: absent,
    values: z.array(z.number().nullable()).describe("null is a value that overflowed."),
    normals: z.array(vector).describe("One unit normal for each value."),
  })
  .meta({ id: "evaluateReply", description: "The reply to evaluate." });

const projection = z
  .looseObject({ type: absent, point: vector })
  .meta({ id: "projectReply", description: "The reply to project." });

export const solverMessageSchema: ZodType = z
  .union([hello, evaluate, project, iterate, done, error])
  .meta({ id: "solverMessage", description: "A line that the solver writes." });

export const harnessMessageSchema: ZodType = z
  .union([caseMessage, evaluation, projection])
  .meta({ id: "harnessMessage", description: "A line that the solver reads." });

export const protocolSchema: ZodType = z
  .union([solverMessageSchema, harnessMessageSchema])
  .meta({ title: "fejer protocol 1", description: "One line of the exchange between fejer and a solver." });
