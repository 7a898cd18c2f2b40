import { z } from "zod";
import type { Case } from "../model/case.js";
import { COUNTEREXAMPLE_FORMAT, type Finding, type Report } from "../results/report.js";
import { finding, shapesAround } from "../results/report-shapes.js";
import { instanceSchema } from "./instance-schema.js";

export { COUNTEREXAMPLE_FORMAT };

const { testCase, history, report } = shapesAround(instanceSchema);

const heading = z.strictObject({
  format: z.literal(COUNTEREXAMPLE_FORMAT),
  claim: z.string(),
  /** The name of the solver that failed, for the reader. */
  solver: z.string(),
});

/** A saved counterexample. It is data only: it names a claim or holds its formula, and never a module or a command. */
export interface SavedCounterexample extends z.infer<typeof heading>, Case, Finding {}

export const counterexampleSchema: z.ZodType<SavedCounterexample> = z.strictObject({
  ...heading.shape,
  ...testCase.shape,
  ...finding.shape,
  ...history.shape,
});

export const reportSchema: z.ZodType<Report> = report;
