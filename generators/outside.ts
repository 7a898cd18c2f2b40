import type fc from "fast-check";
import type { Case, Precision, Promises } from "../src/model/case.js";
import { roundToDigits } from "../src/numeric/digits.js";
import { InstanceSource } from "./instances.js";
import { type Draw, drawn } from "./parts/draw.js";
import { type CaseOptions, planner, type Subject, toleranceFor, validCases } from "./plan.js";

/** Whom the cases are for, when it is not the built-in solver. */
export interface Audience {
  promises: Promises;
  precision: Precision;
  converges?: boolean;
  understands?: readonly string[];
}

const GENTLE_BUDGET = 3000;

/** `gentle` says that a sound method should be given the steps to finish. */
function outsidePlanner(options: CaseOptions, { precision }: Audience) {
  const plan = planner(options, true);
  const single = precision === "single";
  return (draw: Draw, subject: Subject, gentle: boolean): Case => {
    const { problem } = subject;
    const planned = plan(draw, subject);
    if (!gentle)
      return single
        ? { ...planned, tolerance: toleranceFor(problem, problem.reach * draw.pick([1e-2, 1e-3])) }
        : planned;
    const { runs, ...once } = planned;
    return {
      ...once,
      stepsize: roundToDigits(1 / 2 / problem.theta, 3),
      iterations: options.iterations ?? GENTLE_BUDGET,
      tolerance: toleranceFor(problem, single ? 1e-3 : 1e-6),
    };
  };
}

export function outsideGivenPlanner(options: CaseOptions, audience: Audience): (draw: Draw, subject: Subject) => Case {
  const plan = outsidePlanner(options, audience);
  return (draw, subject) => plan(draw, subject, audience.promises === "feasible");
}

export function outsideCases(asked: CaseOptions, audience: Audience): fc.Arbitrary<Case> {
  const options = { ...asked, understands: audience.understands ?? [] };
  const full = new InstanceSource(options).requireSome();
  const gentle = new InstanceSource(options, true);
  const plan = outsidePlanner(options, audience);
  const gentleShare = gentle.isEmpty ? 0 : { feasible: 7 / 8, fejer: 1 / 4, "algorithm-3.1": 0 }[audience.promises];
  return drawn(
    (draw) => {
      const source = draw.chance(gentleShare) ? gentle : full;
      const { family, instance, problem } = source.draw(draw);
      const { extremal, stepShares } = family;
      const toFinish = source === gentle || (gentle.isEmpty && audience.promises === "feasible");
      return plan(draw, { instance, problem, extremal, stepShares }, toFinish);
    },
    (testCase) => validCases(testCase, options),
  );
}

export function outsideSources(options: CaseOptions, audience: Audience): fc.Arbitrary<Case>[] {
  return [outsideCases(options, audience)];
}
