import { z } from "zod";
import type { Case } from "../model/case.js";

/** Import types only from here, so that a check starts without zod. */

const count = z.int().nonnegative();

const point = z.strictObject({
  k: count,
  /** The bracket on d_S(x_k). The upper end is null when no solution is known. */
  distance: z.tuple([z.number(), z.number().nullable()]),
  /** max(F⁺, G⁺) */
  violation: z.number(),
  /** The proved bound on d_S(x_k). */
  distanceEnvelope: z.number().exactOptional(),
  /** The proved bound on the least violation among the first k iterates. */
  violationEnvelope: z.number().exactOptional(),
});

export function figureShape(testCase: z.ZodType<Case>) {
  return z.strictObject({
    case: testCase,
    index: count,
    /** Of several figures, the report keeps the one with the highest interest. */
    interest: z.number(),
    points: z.array(point),
    /** The results that the envelopes come from, such as "Theorem 4.3(i)". */
    distanceSource: z.string().exactOptional(),
    violationSource: z.string().exactOptional(),
  });
}

/** One run, to be drawn. */
export type Figure = z.infer<ReturnType<typeof figureShape>>;
export type FigurePoint = z.infer<typeof point>;
