import type { Witness } from "../certificates/solution-set.js";
import type { DoubtKind } from "../claim/doubts.js";
import { perRun } from "../claim/per-run.js";
import { MOST_PROBES, type Run, spread } from "../claim/run.js";
import { type Comparison, type Explanation, type Inequality, shareUsed, type Tally } from "../claim/tally.js";
import { CONSTANT_TOLERANCE } from "../numeric/rounding.js";
import { distance } from "../numeric/vector.js";
import type { Enclosure } from "./enclosure.js";
import type { Trouble } from "./frame.js";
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
export interface FormulaRules {
  /**
   * The formula is one of the catalogue's. Those are written so that a division by 0 gives an infinite bound, which is
   * met, and they decide what counts as held by their own rules. A user's formula is read literally.
   */
  trusted?: boolean;
  /**
   * Which cases count as held. "progress": those that would have caught a solver standing still. "any": all that are
   * clear of rounding. "never": none, so it can refute but not support. By default the formula shows which it is.
   */
  decides?: "progress" | "any" | "never";
  /** With `indices`: the last k that a solver standing still would have come to. */
  budget?(run: Run): number;
  /** The values of k, if not all. */
  indices?(run: Run): readonly number[];
  /** Why a run with no such k is inconclusive. */
  withoutIndices?: DoubtKind;
  /** How many steps are also held against the solution that they serve worst. */
  exposed?: number;
  /** Whether its expectations are confidence bounds on this run. */
  statistical?(run: Run): boolean;
  explain?(run: Run, at: At): Explanation;
}

const TABLE_ROWS = 200;
/** A k beyond any budget, at which a bound on the number of steps has run out. */
const FAR = 2 ** 40;

const probesOf = perRun((run) => run.probes());

/** The last iterate that is still x_1. */
const lastAtStart = perRun((run) => {
  if (run.trace.stepsBefore) return 0;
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

/** All that rounding and the brackets leave open of a side. */
function widthOf({ below, above }: Enclosure): number {
  return above - below;
}

/** Whether a formula says something at a k where a part is in this trouble. */
function isTolerated(trouble: Trouble | undefined, { trusted }: FormulaRules): boolean {
  return trouble === undefined || (trusted === true && trouble.kind === "zero-divisor");
}

function indicesOf(program: Program, run: Run, options: FormulaRules): readonly number[] {
  return options.indices?.(run) ?? (options.trusted && program.costly ? probesOf(run) : program.indices(run));
}

/** What the formula makes of a solver that stands still, over the comparisons of one run. */
class StandingStill {
  /** It would have been a violation. */
  caught = false;
  /** It would have broken the formula, if perhaps only within rounding or beyond the budget. */
  breaks = false;
  /** At some k it would have met the formula, so a comparison there needs no progress to count. */
  harmless = false;

  constructor(private readonly sides: Sides) {}

  try(k: number, z: Witness | undefined, origin: number, withinBudget = true): void {
    const { sides } = this;
    if (this.caught) return;
    if (!sides.stalled(k, z, origin)) {
      this.harmless = true;
      return;
    }
    const { smaller, larger } = sides;
    const [left, right] = [smaller.low + smaller.high, larger.low + larger.high];
    if (left - right > CONSTANT_TOLERANCE * (Math.abs(left) + Math.abs(right))) this.breaks = true;
    else this.harmless = true;
    this.caught = withinBudget && smaller.low > larger.high + 2 * sides.slack;
  }
}

function inequalityFor(program: Program, text: string, run: Run, options: FormulaRules): Inequality<At> {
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
      const ks = indicesOf(program, run, options).filter((k) => k <= last && program.usesK);
      const hasValues = (k: number): boolean => along.at(k, z) && isTolerated(along.frame.trouble, options);
      return ks.slice(-TABLE_ROWS).flatMap((k) => (hasValues(k) ? [{ k, left: along.left, right: along.right }] : []));
    },
  };
}

/**
 * Holds one run to a formula. Only the ends of the brackets that cannot accuse wrongly are compared. The tally gets every
 * violation, and of the rest the tightest comparison, since whether a run could have failed is known only at its end.
 */
class Pass {
  private readonly sides: Sides;
  private readonly still: StandingStill;
  private readonly inequality: Inequality<At>;
  private readonly equation: boolean;
  private readonly triesStall: boolean;
  private readonly start: number;
  private readonly tightest = { share: -1, k: 0, z: undefined as Witness | undefined };
  /** The first comparison that stood clear of its own uncertainty. */
  private earliest: { z: Witness | undefined; origin: number; ahead: number } | undefined;
  private evaluated = false;

  constructor(
    private readonly program: Program,
    text: string,
    private readonly options: FormulaRules,
    private readonly run: Run,
    private readonly tally: Tally,
  ) {
    this.sides = new Sides(program, run);
    this.still = new StandingStill(this.sides);
    this.inequality = inequalityFor(program, text, run, options);
    this.equation = isEquation(program);
    this.triesStall = options.decides === undefined || options.decides === "progress";
    this.start = program.followsRun ? lastAtStart(run) : 0;
  }

  checkAll(): void {
    const { program, run, options, tally } = this;
    const { frame } = this.sides;
    const { recorded, promises } = run.provenance;
    const exposed = recorded ? Infinity : (options.exposed ?? (promises === "fejer" ? MOST_PROBES : 8));
    const witnessesAt = program.witnesses(run, exposed);
    const ks = indicesOf(program, run, options);
    const endedAt = ks.find((k) => !this.checkAt(k, witnessesAt(k)));
    if (endedAt !== undefined) {
      tally.withhold("too-many-terms", { step: this.stepOf(endedAt) });
      // The case cannot hold any more, but a sample of the remaining k may still refute the formula.
      frame.renewTerms();
      spread(ks.length, MOST_PROBES).every(
        (i) => ks[i - 1] < endedAt || this.checkAt(ks[i - 1], witnessesAt(ks[i - 1])),
      );
    }
    if (frame.absent !== undefined)
      tally.omission ??= `${toText(frame.absent)} does not exist at some k, and the formula says nothing there`;
    if (ks.length === 0) tally.excuse(options.withoutIndices ?? "too-few-iterates");
    else this.conclude();
  }

  private stepOf(k: number): number | undefined {
    return this.program.usesK ? k : undefined;
  }

  /** False if the ranges have used up their terms. */
  private checkAt(k: number, witnesses: readonly (Witness | undefined)[]): boolean {
    const { sides } = this;
    const { frame } = sides;
    let resolved = false;
    for (let i = 0; i < witnesses.length; i++) {
      const z = witnesses[i];
      if (i > 0 && z?.point === witnesses[0]?.point) continue;
      const exists = i === 0 ? sides.at(k, z) : sides.against(z);
      const trouble = exists ? frame.trouble : frame.unplaced;
      const hasValue = exists ? isTolerated(trouble, this.options) : trouble === undefined;
      if (trouble && !hasValue) this.tally.withhold(trouble.kind, { step: this.stepOf(k), part: toText(trouble.part) });
      if (!exists || !hasValue) break;
      if (this.compare(k, z, i === 0)) resolved = true;
    }
    if (resolved) {
      this.earliest ??= { z: witnesses[0], origin: frame.origin, ahead: Math.max(0, frame.last - k) };
      if (this.triesStall) this.still.try(k, witnesses[0], frame.origin);
    }
    return frame.termsLeft >= 0;
  }

  /** A length's error is cut off at 0, which would make any length within rounding of 0 look tight. */
  private get slack(): number {
    const { slack, smaller } = this.sides;
    return this.equation ? Math.max(slack, smaller.above - smaller.high) : slack;
  }

  private comparison(k: number, z: Witness | undefined, couldFail: boolean): At {
    const { left, right, frame } = this.sides;
    const lastIterate = frame.last < Infinity ? frame.last : k + 1;
    return { left, right, slack: this.slack, couldFail, step: this.stepOf(k), witness: z?.point, k, z, lastIterate };
  }

  /** Compares the sides as they were just evaluated. True if they are met, and stand clear of their uncertainty. */
  private compare(k: number, z: Witness | undefined, isKnownSolution: boolean): boolean {
    const { tally, tightest, equation } = this;
    const { left, right, smaller, larger, frame } = this.sides;
    const allowed = right + this.slack;
    this.evaluated = true;
    if (left > allowed) {
      tally.compare(this.inequality, this.comparison(k, z, true));
      return false;
    }
    const width = widthOf(smaller) + widthOf(larger);
    // Other solutions are found by a search, and their own errors are no fault of the formula or the run.
    if (!this.options.trusted && isKnownSolution && !(smaller.above <= larger.below)) this.leaveOpen(k, width);
    const size = Math.max(Math.abs(left), Math.abs(right));
    if (!(allowed < Infinity && (equation || size > width))) return false;
    if (size > tally.scale) tally.scale = size;
    const share = shareUsed(left, allowed);
    // A bound that is met before the solver has moved says nothing of how sharp it is.
    if (share > tightest.share && (frame.last > this.start || frame.last === 0)) {
      tightest.share = share;
      tightest.k = k;
      tightest.z = z;
    }
    return true;
  }

  private leaveOpen(k: number, width: number): void {
    const { smaller, larger } = this.sides;
    const ofBrackets = smaller.high - smaller.low + (larger.high - larger.low);
    // An equation is met only within rounding, however it is computed.
    if (this.equation && width < Infinity) return;
    const kind = width < Infinity && ofBrackets > width / 2 ? "wide-bracket" : "large-rounding";
    this.tally.leaveOpen(Number.isNaN(width) ? Infinity : width, kind, this.stepOf(k));
  }

  private conclude(): void {
    const { program, run, options, tally, still, tightest, earliest } = this;
    if (earliest === undefined) {
      tally.excuse(this.evaluated ? "within-rounding" : "too-few-iterates");
      return;
    }
    if (program.anchored && program.usesK && (options.budget || !options.indices) && this.triesStall) {
      // A solver may stop once it is feasible, but one that stood still would have gone on to the end of its budget.
      const { z, origin, ahead } = earliest;
      still.try(options.budget?.(run) ?? Math.max(run.steps, run.case.iterations) + 1 - ahead, z, origin);
      if (options.decides === undefined) still.try(FAR, z, origin, false);
    }
    // Each k of a local formula is a statement of its own, so the answer is the same wherever a trace is cut.
    const needsProgress = options.decides === "progress" || (still.breaks && !(program.local && still.harmless));
    const couldFail = options.decides !== "never" && (still.caught || !needsProgress);
    if (tightest.k > 0 && this.sides.at(tightest.k, tightest.z))
      tally.compare(this.inequality, this.comparison(tightest.k, tightest.z, couldFail));
    if (couldFail) tally.require(this.inequality.text, undefined);
    else if (options.decides !== "never") tally.excuse("standing-still-passes");
  }
}

export function formulaCheck(program: Program, options: FormulaRules = {}): (run: Run, tally: Tally) => void {
  const text = inequalityOf(program.resolved.formula);
  return (run, tally) => new Pass(program, text, options, run, tally).checkAll();
}

/** Whether a formula is true at every k and z, with the brackets at their least favourable ends. */
export function formulaHolds(program: Program, run: Run): boolean {
  const sides = new Sides(program, run);
  const { frame } = sides;
  const witnessesAt = program.witnesses(run, 0);
  const isMet = (): boolean => {
    const { smaller, larger } = sides;
    if (program.resolved.formula.relation !== "==") return smaller.high <= larger.low;
    const room = CONSTANT_TOLERANCE * Math.abs(larger.low);
    return smaller.high <= larger.low + room && larger.high <= smaller.low + room;
  };
  for (let k = 1; k <= (program.usesK ? run.steps + 1 : 1); k++) {
    // Without k it speaks of particular iterates, and a run that lacks them does not meet it.
    for (const z of witnessesAt(k)) {
      const fails = sides.at(k, z)
        ? frame.trouble !== undefined || !isMet()
        : frame.unplaced !== undefined || !program.usesK;
      if (fails || frame.termsLeft < 0) return false;
    }
  }
  return true;
}
