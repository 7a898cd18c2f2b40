import { ACCEPTS, type Accepts } from "../src/model/accepts.js";
import type { ControlKind } from "../src/model/case.js";
import { requireOneOf } from "../src/model/input-error.js";
import { LIMITS } from "../src/model/limits.js";
import {
  customOption,
  listOption,
  MalformedFlag,
  numberOption,
  type OptionsOf,
  rangeIn,
  switchOption,
  textOption,
} from "../src/model/option.js";
import { requireScales, type Scales } from "../src/model/scales.js";
import { requireShare, wholeFrom } from "../src/model/validate.js";
import type { Family } from "./family.js";

/** Up to this size, dense data and O(n³) brackets are still quick. */
export const LARGEST_SIZE = 512;
export const USUAL_SIZE = 8;
const size = { affects: "cases", check: wholeFrom(1, LARGEST_SIZE) } as const;

function toScales(text: string): Scales {
  const range = rangeIn(text);
  if (typeof range === "object") return range;
  throw new MalformedFlag("Expected MIN..MAX, such as 1e-3..1e3.");
}

export const INSTANCE_OPTIONS = {
  /** The ids of built-in families, or families of your own. All built-in families by default. */
  families: listOption<string | Family>({
    flag: "--family <id>",
    help: "draw from this family only",
    affects: "cases",
  }),
  minDimension: numberOption({ flag: "--min-dimension <n>", help: "the least n and m", default: 1, ...size }),
  /** A larger `minDimension` raises the default. */
  maxDimension: numberOption({
    flag: "--max-dimension <n>",
    help: `the largest n and m (default: ${USUAL_SIZE}, and up to 129 in some cases for a solver of your own)`,
    affects: "cases",
  }),
  maxConstraints: numberOption({
    flag: "--max-constraints <n>",
    help: "the most constraints a side, which some cases for a solver of your own exceed unless it is given",
    default: USUAL_SIZE,
    ...size,
  }),
  beta: numberOption({
    flag: "--beta <order>",
    help: "give every instance this Hölder order",
    affects: "cases",
    check: requireShare,
  }),
  scales: customOption<Scales>(
    {
      flag: "--scales <min..max>",
      help: "keep the magnitudes of the data within this range, such as 1e-3..1e3",
      affects: "cases",
      check: requireScales,
    },
    toScales,
    ({ min, max }) => [`${min}..${max}`],
  ),
  extremal: switchOption({ "--no-extremal": "leave out the families built to press a bound" }, "cases"),
  /** Keep to the instances that a kind of solver takes. */
  accepts: textOption<Accepts>({
    flag: "--accepts <class>",
    help: ACCEPTS.join(", "),
    affects: "cases",
    default: "any",
    check: (accepts, path) => requireOneOf("class", accepts, ACCEPTS, path),
  }),
};

export const RUN_OPTIONS = {
  controls: listOption<ControlKind>({ flag: "--control <kind>", help: "use this control only", affects: "cases" }),
  /** By default the number of steps varies, and 0, 1 and 2 come up too. */
  iterations: numberOption({
    flag: "--iterations <n>",
    help: "steps a case (default: varied)",
    affects: "cases",
    check: wholeFrom(0, LIMITS.iterations),
  }),
};

export interface InstanceOptions extends OptionsOf<typeof INSTANCE_OPTIONS> {
  /** Further kinds that may be drawn, such as "l1-ball". By default only those of the families that are named. */
  understands?: readonly string[];
}

export interface CaseOptions extends InstanceOptions, OptionsOf<typeof RUN_OPTIONS> {}
