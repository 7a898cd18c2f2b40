import type { Witness } from "../certificates/solution-set.js";
import { perRun } from "../claim/per-run.js";
import type { Run } from "../claim/run.js";
import { type Comparison, type Explanation, type Inequality, shareUsed, type Tally } from "../claim/tally.js";
import { CONSTANT_TOLERANCE } from "../numeric/rounding.js";
import { distance } from "../numeric/vector.js";
import type { Enclosure } from "./enclosure.js";
import { type Program, Sides } from "./sides.js";
import { isZero } from "./syntax.js";
import { inequalityOf, toText } from "./typeset.js";

export interface At extends Comparison {
  k: number;
  z: Witness | undefined;
  /** The last iterate that it looks at. */
  lastIterate: number;
}

/** What a claim of the catalogue knows of its formula that the form does not show. */
export interface CheckOptions {
  /**
   * Which cases count as held. "progress": those that would have caught a solver standing still. "any": all that are
   * clear of rounding. "never": none, so it can refute but not support. By default the formula shows which it is.
   */
  decides?: "progress" | "any" | "never";
  /** With `indices`: the last k that a solver standing still would have come to. */
  budget?(run: Run): number;
  /** The values of k, if not all. */
  indices?(run: Run): readonly number[];
  /** How many steps are also held against the solution that they serve worst. */
  exposed?: number;
  /** Whether its expectations are confidence bounds on this run. */
  statistical?(run: Run): boolean;
  explain?(run: Run, at: At): Explanation;
}

const TABLE_ROWS = 200;
/** A k beyond any budget, at which a bound on the number of steps has run out. */
const FAR = 2 ** 40;

/** The last iterate that is still x_1. */
const lastAtStart = perRun((run) => {
  let k = 1;
  while (k <= run.steps && distance(run.x(k + 1), run.x(1)) === 0) k++;
  return k;
});

/** Whether it says that a length vanishes. That can fail although both sides are within rounding of 0. */
function isEquation({ resolved: { smaller, larger } }: Program): boolean {
  const length =
    smaller.syntax.kind === "binary" && smaller.syntax.operator === "^" ? smaller.syntax.left : smaller.syntax;
  return isZero(larger.syntax) && length.kind === "call" && (length.name === "norm" || length.name === "abs");
}

/** Whether either side stands clear of all that rounding and the brackets leave open. */
function isResolved(smaller: Enclosure, larger: Enclosure): boolean {
  const doubt = smaller.above - smaller.below + (larger.above - larger.below);
  return Math.max(Math.abs(smaller.low), Math.abs(larger.high)) > doubt;
}

/** What the formula makes of a solver that stands still, over the comparisons of one run. */
class StandingStill {
  /** It would have been a violation. */
  caught = false;
  /** It would have broken the formula, if perhaps only within rounding or beyond the budget. */
  breaks = false;

  constructor(private readonly sides: Sides) {}

  try(k: number, z: Witness | undefined, origin: number, withinBudget = true): void {
    const { sides } = this;
    if (this.caught || !sides.stalled(k, z, origin)) return;
    const { smaller, larger } = sides;
    const [left, right] = [smaller.low + smaller.high, larger.low + larger.high];
    this.breaks ||= left - right > CONSTANT_TOLERANCE * (Math.abs(left) + Math.abs(right));
    this.caught = withinBudget && smaller.low > larger.high + 2 * sides.slack;
  }
}

function inequalityFor(program: Program, text: string, run: Run, options: CheckOptions): Inequality<At> {
  const { explain } = options;
  const statistical = options.statistical?.(run) === true;
  const sides = (): Sides => new Sides(program, run);
  return {
    text,
    formula: program.resolved.formula.text,
    statistical,
    precisely: statistical ? undefined : ({ k, z }) => sides().precisely(k, z),
    explain: explain && ((at) => explain(run, at)),
    sides: ({ k: last, z }) => {
      const along = sides();
      const ks = (options.indices?.(run) ?? program.indices(run)).filter((k) => k <= last && program.usesK);
      return ks
        .slice(-TABLE_ROWS)
        .flatMap((k) => (along.at(k, z) ? [{ k, left: along.smaller.low, right: along.larger.high }] : []));
    },
  };
}

/**
 * Holds a run to a formula. Only the ends of the brackets that cannot accuse wrongly are compared. The tally gets every
 * violation, and of the rest the tightest comparison, since whether a run could have failed is known only at its end.
 */
export function formulaCheck(program: Program, options: CheckOptions = {}): (run: Run, tally: Tally) => void {
  const text = inequalityOf(program.resolved.formula);
  const equation = isEquation(program);
  const triesStall = options.decides === undefined || options.decides === "progress";
  return (run, tally) => {
    const inequality = inequalityFor(program, text, run, options);
    const sides = new Sides(program, run);
    const { frame } = sides;
    const still = new StandingStill(sides);
    const witnessesAt = program.witnesses(run, options.exposed ?? (run.provenance.promises === "fejer" ? 256 : 8));
    const start = program.followsRun ? lastAtStart(run) : 0;
    // A length's error is cut off at 0, which would make any length within rounding of 0 look tight.
    const slack = (): number =>
      equation ? Math.max(sides.slack, sides.smaller.above - sides.smaller.high) : sides.slack;
    const comparison = (k: number, z: Witness | undefined, couldFail = true): At => {
      const { smaller, larger } = sides;
      return {
        left: smaller.low,
        right: larger.high,
        slack: slack(),
        couldFail,
        step: program.usesK ? k : undefined,
        witness: z?.point,
        k,
        z,
        lastIterate: frame.last < Infinity ? frame.last : k + 1,
      };
    };
    const tightest = { share: -1, k: 0, z: undefined as Witness | undefined };
    let earliest: { z: Witness | undefined; origin: number; ahead: number } | undefined;

    const ks = options.indices?.(run) ?? program.indices(run);
    for (let position = 0; position < ks.length; position++) {
      const k = ks[position];
      const witnesses = witnessesAt(k);
      let resolved = false;
      for (let i = 0; i < witnesses.length; i++) {
        const z = witnesses[i];
        if (i > 0 && z?.point === witnesses[0]?.point) continue;
        if (!(i === 0 ? sides.at(k, z) : sides.against(z))) break;
        const left = sides.smaller.low;
        const allowed = sides.larger.high + slack();
        if (left > allowed) tally.compare(inequality, comparison(k, z));
        else if (allowed < Infinity && (equation || isResolved(sides.smaller, sides.larger))) {
          resolved = true;
          const share = shareUsed(left, allowed);
          // A bound that is met before the solver has moved says nothing of how sharp it is.
          if (share > tightest.share && (frame.last > start || frame.last === 0)) {
            tightest.share = share;
            tightest.k = k;
            tightest.z = z;
          }
        }
      }
      if (!resolved) continue;
      earliest ??= { z: witnesses[0], origin: frame.origin, ahead: Math.max(0, frame.last - k) };
      if (triesStall) still.try(k, witnesses[0], frame.origin);
    }

    if (frame.notANumber) tally.fault ??= `${toText(frame.notANumber)} is NaN on some cases`;
    if (frame.termsLeft < 0) {
      tally.fault ??= "its ranges have too many terms to evaluate on some cases";
      tally.withhold();
    }
    if (earliest === undefined) return;
    if (program.anchored && program.usesK && (options.budget || !options.indices) && triesStall) {
      // A solver may stop once it is feasible, but one that stood still would have gone on to the end of its budget.
      const { z, origin, ahead } = earliest;
      still.try(options.budget?.(run) ?? Math.max(run.steps, run.case.iterations) + 1 - ahead, z, origin);
      if (options.decides === undefined) still.try(FAR, z, origin, false);
    }
    const couldFail =
      options.decides !== "never" && (still.caught || !(still.breaks || options.decides === "progress"));
    if (tightest.k > 0 && sides.at(tightest.k, tightest.z))
      tally.compare(inequality, comparison(tightest.k, tightest.z, couldFail));
    if (couldFail) tally.require(text, undefined);
  };
}

/** Whether a formula is true at every k and z, with the brackets at their least favourable ends. */
export function formulaHolds(program: Program, run: Run): boolean {
  const sides = new Sides(program, run);
  const witnessesAt = program.witnesses(run, 0);
  const isMet = (): boolean => {
    const { smaller, larger } = sides;
    if (program.resolved.formula.relation !== "==") return smaller.high <= larger.low;
    const room = CONSTANT_TOLERANCE * Math.abs(larger.low);
    return smaller.high <= larger.low + room && larger.high <= smaller.low + room;
  };
  for (let k = 1; k <= (program.usesK ? run.steps + 1 : 1); k++) {
    // Without k it speaks of particular iterates, and a run that lacks them does not meet it.
    for (const z of witnessesAt(k)) if (sides.at(k, z) ? !isMet() : !program.usesK) return false;
  }
  return sides.frame.notANumber === undefined && sides.frame.termsLeft >= 0;
}
