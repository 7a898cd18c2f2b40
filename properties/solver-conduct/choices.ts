import { fixedIndices, qualifying } from "../../src/claim/choices.js";
import { titled } from "../../src/claim/claim.js";
import { chosen } from "../../src/claim/reference-step.js";
import type { Run } from "../../src/claim/run.js";
import { isAllowedStepsize, stepsizeLimit } from "../../src/model/check-case.js";
import { SIDES, type Side } from "../../src/model/instance.js";
import { firstMissedIndex, inPositiveSimplex, intermittentControl } from "../hypotheses.js";

const NAMES = { f: { set: "I", weights: "mu" }, g: { set: "J", weights: "nu" } } as const;

function indexObjection(run: Run, side: Side, k: number): string | undefined {
  const { control } = run.case;
  const name = NAMES[side].set;
  const reported = run.trace.steps[k - 1]?.[name];
  if (reported === undefined) {
    // A saved trace cannot report index sets.
    const mustReport = (control.kind === "stochastic" || control.kind === "intermittent") && !run.trace.storageErrors;
    return mustReport && run.problem[side].count > 1
      ? `under the ${control.kind} control every iterate must report ${name}`
      : undefined;
  }
  const got = `${name} = [${reported.join(", ")}]`;
  const fixed = fixedIndices(run, side, k);
  if (fixed !== undefined) {
    const same = fixed.length === reported.length && fixed.every((index) => reported.includes(index));
    return same
      ? undefined
      : `${got}, but the ${control.kind} control takes [${fixed.join(", ")}] (indices start at 0)`;
  }
  if (control.kind === "stochastic")
    return reported.length === 1 ? undefined : `${got}, but the stochastic control takes one index`;
  if (control.kind !== "most-violated") return undefined;
  // Leaving out a side that is satisfied changes nothing.
  if (reported.length === 0 && run.largestRadius(side, k) <= 2 * run.radiusError(side, k)) return undefined;
  const { surely, perhaps } = qualifying(run, side, k, control.alpha ?? 1);
  const allowed = [...surely, ...perhaps].sort((a, b) => a - b);
  if (reported.length > 0 && reported.every((index) => allowed.includes(index))) return undefined;
  return `${got}, but with α = ${control.alpha ?? 1} it must be a non-empty subset of [${allowed.join(", ")}]`;
}

function weightObjection(run: Run, side: Side, k: number): string | undefined {
  const name = NAMES[side].weights;
  const reported = run.trace.steps[k - 1]?.[name];
  if (reported === undefined) return undefined;
  const { indices } = chosen(run.choice(k), side);
  const got = `${name} = [${reported.join(", ")}]`;
  if (reported.length !== indices.length) return `${got}, for the ${indices.length} indices [${indices.join(", ")}]`;
  return inPositiveSimplex(reported, run.provenance.unit)
    ? undefined
    : `${got}, whose sum is ${reported.reduce((a, b) => a + b)}`;
}

export default titled({
  id: "solver-choices",
  title: "Stepsizes, weights and indices are allowed",
  topic: "solver-conduct",
  about: "choices",
  statement:
    "Each step's stepsize is within (3.3), its weights are positive and sum to 1, and its index sets follow the control.",
  hypotheses: [],
  check(run, tally) {
    const missed = intermittentControl.holds(run) ? firstMissedIndex(run) : undefined;
    for (let k = 1; k <= run.steps; k++) {
      const { stepsize } = run.choice(k);
      const allowed = isAllowedStepsize(run.problem, stepsize) || stepsize === run.case.stepsize;
      tally.require(
        "the stepsize must be within (3.3)",
        allowed ? undefined : `it is ${stepsize}, but ${stepsizeLimit(run.problem)}`,
        k,
      );
      for (const side of SIDES) {
        tally.require("the index sets must follow the control", indexObjection(run, side, k), k);
        tally.require("the weights must be positive and sum to 1", weightObjection(run, side, k), k);
      }
      if (missed?.step !== k) continue;
      const { s } = run.constants;
      tally.require(
        "any s steps must visit every index",
        `${missed.side}[${missed.index}] is missing from steps ${k - s + 1} to ${k}, with s = ${s}`,
        k,
      );
    }
  },
});
