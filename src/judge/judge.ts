import { appliesAt, type Claim } from "../claim/claim.js";
import { stands } from "../claim/confirm.js";
import type { Doubt } from "../claim/doubts.js";
import type { Run } from "../claim/run.js";
import { Tally, type Violation } from "../claim/tally.js";

export type Verdict = "holds" | "violated" | "inconclusive" | "skipped";

/** One claim's result on one case. */
export interface Outcome {
  verdict: Verdict;
  tightness: number;
  closeness: number;
  /** For a skipped case: the hypothesis that failed, or what the solver does not support. */
  skipReason?: string;
  /** For an inconclusive case: the reason. */
  doubt?: Doubt;
  /** Its `run` is the one that was judged, which a claim may have prolonged. */
  violation?: Violation & { claim: Claim; run: Run };
  /** A mistake in a user's claim, and something that the claim left out, both to be named to the user. */
  fault?: string;
  omission?: string;
}

export function skipped(skipReason: string): Outcome {
  return { verdict: "skipped", tightness: 0, closeness: 0, skipReason };
}

/** What keeps a claim from applying to a run, if anything does. */
export function unmet(claim: Claim, run: Run, dropped: readonly string[] = []): string | undefined {
  if (!appliesAt(claim, run.provenance.promises)) return `solver promises only ${run.provenance.promises}`;
  return claim.hypotheses.find((hypothesis) =>
    dropped.includes(hypothesis.id) ? hypothesis.whenDropped?.(run) === false : !hypothesis.holds(run),
  )?.id;
}

function tallyOf(claim: Claim, run: Run): Tally {
  const tally = new Tally(run.trace.stepsBefore);
  claim.check(run, tally);
  return tally;
}

/**
 * A claim's comparisons on a run, with a violation only if it stands. A run that meets the claim within plain rounding
 * passes. One that misses by more than the solver's rounding could ever explain is accused. In between it is in doubt.
 */
export function weigh(claim: Claim, run: Run): Tally {
  const plain = tallyOf(claim, run);
  const miss = plain.violation;
  if (miss?.at === undefined) return plain;
  const { lenient } = run;
  const accusing = lenient === undefined ? plain : tallyOf(claim, lenient);
  if (accusing.violation !== undefined && stands(accusing.violation)) return accusing;
  if (lenient === undefined || !stands(miss)) plain.retract("unconfirmed");
  else plain.retract(run.provenance.rounding === "plain" ? "ill-conditioned-set" : "beyond-plain-rounding");
  return plain;
}

/** `run` is where the tally's violation lies, if it has one. */
export function outcomeOf(claim: Claim, tally: Tally, run: Run): Outcome {
  const { tightness, closeness, violation, fault, omission } = tally;
  if (violation !== undefined)
    return { verdict: "violated", tightness, closeness, violation: { ...violation, claim, run }, fault, omission };
  const { doubt } = tally;
  return { verdict: doubt === undefined ? "holds" : "inconclusive", tightness, closeness, doubt, fault, omission };
}

export function judge(claim: Claim, run: Run, dropped: readonly string[] = []): Outcome {
  const skipReason = unmet(claim, run, dropped);
  return skipReason === undefined ? outcomeOf(claim, weigh(claim, run), run) : skipped(skipReason);
}
