import { modulusOnX } from "../certificates/holder.js";
import type { Problem } from "../geometry/problem.js";
import type { Case, ParameterRange } from "../model/case.js";
import { roundToDigits } from "../numeric/digits.js";
import type { Threshold } from "../results/report.js";
import { withModulus, withStepsize } from "./break-hypotheses.js";
import { withParameter } from "./moves.js";

/** A number whose threshold is sought. Its "setting" is on a scale where the claim holds at low values. */
export interface ThresholdParameter {
  name: string;
  /** The hypotheses that limit the number, and so must be dropped. */
  drops: readonly string[];
  fails: Threshold["fails"];
  /** For one of the solver's parameters, whose settings are its values. */
  range?: ParameterRange;
  /** The settings at which to look for a first failure, in order. */
  firstSettings: readonly number[];
  set(testCase: Case, problem: Problem, setting: number): Case | undefined;
  /** The lowest setting to try, for a case that fails at this one. */
  floor(setting: number): number;
  /** The next setting down: the resolution of the answer. There is none below the end of a range. */
  below(setting: number): number | undefined;
  between(safe: number, failing: number): number;
  value(setting: number, normA: number | undefined): number;
}

const RESOLUTION = 2 ** -11;

/** A number that a hypothesis limits is set as a multiple of that limit. */
const EXCESS = {
  firstSettings: [4, 16, 64, 256, 1024, 4096],
  floor: (excess: number) => excess / 64,
  below: (excess: number) => excess * (1 - RESOLUTION),
  between: (safe: number, failing: number) => Math.sqrt(safe * failing),
};

export const BUILT_IN_PARAMETERS: readonly ThresholdParameter[] = [
  // λ itself if ‖A‖ is fixed, and otherwise λθ.
  {
    ...EXCESS,
    name: "stepsize",
    drops: ["stepsize"],
    fails: "above",
    set: (testCase, { theta }, excess) => withStepsize(testCase, excess / theta),
    value: (excess, normA = 1) => roundToDigits(excess / Math.max(1, normA ** 2), 5),
  },
  // L as a share of the derived modulus, to the power 1/β so that it means the same for every β.
  {
    ...EXCESS,
    name: "modulus",
    drops: ["holder-modulus"],
    fails: "below",
    set: (testCase, problem, excess) => withModulus(testCase, modulusOnX(problem) * excess ** -problem.beta),
    value: (excess) => roundToDigits(1 / excess, 5),
  },
];

/** The number of fewest digits in the middle half of an interval, so that what is reported is exactly what failed. */
function roundMiddle(low: number, high: number): number {
  const middle = (low + high) / 2;
  for (let digits = 1; digits < 17; digits++) {
    const rounded = roundToDigits(middle, digits);
    if (Math.abs(rounded - middle) <= (high - low) / 4) return rounded;
  }
  return middle;
}

export function solverParameter(name: string, range: ParameterRange): ThresholdParameter {
  const { min, max, integer } = range;
  // The gap is relative to the value, but is finer in a narrow range, and stays positive at 0.
  const gap = (value: number): number =>
    RESOLUTION * Math.min(max - min, Math.max(Math.abs(value), min > 0 ? 0 : RESOLUTION * (max - min)));
  return {
    name,
    drops: [],
    fails: "above",
    range,
    firstSettings: [max],
    set: (testCase, _, value) => withParameter(testCase, name, value),
    floor: () => min,
    below: (value) => {
      const next = Math.max(min, integer ? value - 1 : roundMiddle(value - 2 * gap(value), value));
      return next < value ? next : undefined;
    },
    between: integer ? (safe, failing) => Math.floor((safe + failing) / 2) : roundMiddle,
    value: (value) => value,
  };
}
