import type { Precise } from "../numeric/precise.js";
import { BEYOND_DOUBT, CONSTANT_TOLERANCE } from "../numeric/rounding.js";

/** One instance of left ≤ right. */
export interface Comparison {
  left: number;
  right: number;
  /** How far rounding alone could put left above right. */
  slack: number;
  /** Whether a wrong run would have shown here: usually, whether a solver that stood still would have. True by default. */
  couldFail?: boolean;
  step?: number;
  /** The solution z, if the inequality has one. */
  witness?: ArrayLike<number>;
}

export interface Explanation {
  /** Names the kind of fault, so that shrinking does not slide to another. */
  cause?: string;
  lines: string[];
}

export interface Inequality<At extends Comparison = Comparison> {
  /** In the form "left ≤ right". */
  text: string;
  /** The formula that it was made from, if any. */
  formula?: string;
  /** Both sides at each index up to the failure, for a table. */
  sides?(at: At): { k: number; left: number; right: number }[];
  /** Both sides again, at 50 digits, from the doubles of the case and trace. Without it nothing is confirmed. */
  precisely?(at: At): readonly [left: Precise, right: Precise];
  explain?(at: At): Explanation;
  /** Whether `left` is a confidence bound. */
  statistical?: boolean;
}

export interface Violation {
  inequality: Inequality;
  /** Absent for a plain fact, such as a crash, which has no sides and no rounding. */
  at?: Comparison;
  step?: number;
}

/** Stands for an infinite tightness, which JSON could not hold. */
export const UTTERLY_VIOLATED = 1e9;

/** How many times its rounding a violation is. A comparison that allows for none still has that of its two sides. */
export function margin({ left, right, slack }: Comparison): number {
  return (left - right) / Math.max(slack, CONSTANT_TOLERANCE * (Math.abs(left) + Math.abs(right)));
}

/** The share of its bound that a comparison which is met has used. With both sides negative it is the other ratio. */
export function shareUsed(left: number, allowed: number): number {
  return left > 0 ? left / allowed : allowed < 0 ? allowed / left : 0;
}

/** Collects one claim's comparisons on one case. */
export class Tally {
  /** The largest left / (right + slack) among the comparisons that could have failed: above 1 only for a violation. */
  tightness = 0;
  /** The same over all comparisons, to guide a search towards cases that decide something. */
  closeness = 0;
  /** The first violation that is beyond doubt, or failing that the first. */
  violation: Violation | undefined;
  /** The first mistake seen in the claim's own code, such as a side that is NaN. */
  fault: string | undefined;
  private settled = false;
  private decided = false;
  private withheld = false;

  compare<At extends Comparison>(inequality: Inequality<At>, at: At): void {
    const { left, right, slack } = at;
    const allowed = right + slack;
    if (left > allowed) {
      const share = allowed > 0 ? left / allowed : left < 0 ? allowed / left : Infinity;
      this.tightness = Math.max(this.tightness, Math.min(UTTERLY_VIOLATED, share));
      const settled = margin(at) > BEYOND_DOUBT;
      if (this.violation === undefined || (settled && !this.settled)) {
        this.violation = { inequality, at, step: at.step };
        this.settled = settled;
      }
      return;
    }
    // An infinite bound, or a NaN, says nothing.
    if (!(left <= allowed && allowed < Infinity)) return;
    const share = shareUsed(left, allowed);
    if (share > this.closeness) this.closeness = share;
    if (at.couldFail === false) return;
    this.decided = true;
    if (share > this.tightness) this.tightness = share;
  }

  /** Records a fact that involves no rounding. With an objection, it is a violation. */
  require(text: string, objection: string | undefined, step?: number, cause: string = text): void {
    this.decided = true;
    if (objection === undefined || this.settled) return;
    this.violation = { inequality: { text, explain: () => ({ cause, lines: [objection] }) }, step };
    this.settled = true;
    this.tightness = UTTERLY_VIOLATED;
  }

  /** The case may still be a violation, but cannot count as held. */
  withhold(): void {
    this.withheld = true;
  }

  get verdict(): "holds" | "violated" | "inconclusive" {
    if (this.violation !== undefined) return "violated";
    return this.decided && !this.withheld ? "holds" : "inconclusive";
  }
}
