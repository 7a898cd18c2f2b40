import type fc from "fast-check";
import { EXTENSIONS } from "../src/geometry/accepted.js";
import { Problem } from "../src/geometry/problem.js";
import type { Case, GivenInstance } from "../src/model/case.js";
import { InstanceSource, withDistance } from "./instances.js";
import type { CaseOptions } from "./options.js";
import { type Audience, outsideCases, outsideGivenPlanner, outsideSources } from "./outside.js";
import { drawn } from "./parts/draw.js";
import { drawRestart, planner, validCases } from "./plan.js";

export type { Audience } from "./outside.js";
export { SAMPLING } from "./plan.js";

function builtInCases(options: CaseOptions, bracketed: boolean): fc.Arbitrary<Case> {
  const source = new InstanceSource(options).requireSome();
  const plan = planner(options);
  return drawn(
    (draw) => {
      const { family, instance, problem, run } = source.draw(draw);
      const { extremal, stepShares } = family;
      return plan(draw, {
        instance: bracketed ? withDistance(instance, problem) : instance,
        problem,
        extremal,
        stepShares,
        run,
      });
    },
    (testCase) => validCases(testCase, options),
  );
}

/** Cases for a solver. They leave out the bracket on the start's distance, which claims compute as they need. */
export function generatedCases(options: CaseOptions, audience?: Audience): fc.Arbitrary<Case> {
  return audience ? outsideCases(options, audience) : builtInCases({ understands: EXTENSIONS, ...options }, false);
}

/** The cases that `check` runs: case i comes from the arbitrary at i modulo their number. */
export function plannedCases(options: CaseOptions, audience?: Audience): fc.Arbitrary<Case>[] {
  return audience ? outsideSources(options, audience) : [generatedCases(options)];
}

/** Instances together with a control, a stepsize within (3.3), a budget, a tolerance and a seed. */
export function cases(options: CaseOptions = {}): fc.Arbitrary<Case> {
  return builtInCases(options, true);
}

/** Cases on one given instance. */
export function givenCases(
  { instance, modulusAssumed, statedTruth }: GivenInstance,
  options: CaseOptions,
  audience?: Audience,
): fc.Arbitrary<Case> {
  const plan = audience ? outsideGivenPlanner(options, audience) : planner(options);
  const own = new Problem(instance);
  return drawn((draw) => {
    const problem = drawRestart(draw, own);
    const planned = plan(draw, { instance: problem.instance, problem });
    return { ...planned, ...(modulusAssumed && { modulusAssumed }), ...(statedTruth && { statedTruth }) };
  });
}
