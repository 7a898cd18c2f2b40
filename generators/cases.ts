import type fc from "fast-check";
import { EXTENSIONS } from "../src/geometry/accepted.js";
import { Problem } from "../src/geometry/problem.js";
import type { Case, GivenInstance } from "../src/model/case.js";
import { InstanceSource, withStartDistance } from "./instances.js";
import type { CaseOptions } from "./options.js";
import { drawn } from "./parts/draw.js";
import { drawRestart, type Planner, planner, validCases } from "./plan.js";

function builtInCases(options: CaseOptions, withDistance: boolean): fc.Arbitrary<Case> {
  const source = new InstanceSource(options).requireSome();
  const plan = planner(options);
  return drawn(
    (draw) => {
      const subject = source.draw(draw);
      return plan(
        draw,
        withDistance ? { ...subject, instance: withStartDistance(subject.instance, subject.problem) } : subject,
      );
    },
    (testCase) => validCases(testCase, options),
  );
}

/** The cases for a trusted solver leave out the bracket on the start's distance, which claims compute if needed. */
export function trustedCases(options: CaseOptions): fc.Arbitrary<Case> {
  return builtInCases({ understands: EXTENSIONS, ...options }, false);
}

/** Instances together with a control, a stepsize within (3.3), a budget, a tolerance and a seed. */
export function cases(options: CaseOptions = {}): fc.Arbitrary<Case> {
  return builtInCases(options, true);
}

export function givenCases(
  { instance, modulusAssumed, statedTruth }: GivenInstance,
  plan: Planner,
): fc.Arbitrary<Case> {
  const own = new Problem(instance);
  return drawn((draw) => {
    const problem = drawRestart(draw, own);
    const planned = plan(draw, { instance: problem.instance, problem });
    return { ...planned, ...(modulusAssumed && { modulusAssumed }), ...(statedTruth && { statedTruth }) };
  });
}
