import { DOUBT_KINDS, type DoubtKind, explainDoubt, NOTEWORTHY } from "../claim/doubts.js";
import type { ClaimReport } from "../results/report.js";
import { commonestFirst, plural } from "./counting.js";

/** Why the claims of a report were not decided, in words. */

/** The reasons of a claim's inconclusive cases: those that the user should always hear of, and then the commonest. */
function reasonsOf({ inconclusiveBecause = {} }: ClaimReport): DoubtKind[] {
  const kinds = DOUBT_KINDS.filter((kind) => inconclusiveBecause[kind] > 0);
  const others = kinds.filter((kind) => !NOTEWORTHY.includes(kind));
  others.sort((a, b) => inconclusiveBecause[b] - inconclusiveBecause[a]);
  return [...kinds.filter((kind) => NOTEWORTHY.includes(kind)), ...others];
}

function mainReason(claim: ClaimReport): DoubtKind {
  return reasonsOf(claim)[0] ?? "not-recorded";
}

function explain({ inconclusiveAt }: ClaimReport, kind: DoubtKind): string {
  return explainDoubt({ kind, ...inconclusiveAt?.[kind] });
}

/** A case is skipped for a reason in words, or for lack of a hypothesis, whose id has no spaces. */
export function wordSkipReason(reason: string): string {
  return reason.includes(" ") ? reason : `needs ${reason}`;
}

/** Why no case decided a claim, and what the user can do about it. */
export function whyUndecided(claim: ClaimReport): string {
  if (claim.inconclusive > 0) return explain(claim, mainReason(claim));
  const named = commonestFirst(claim.skippedBecause)
    .map(([reason]) => wordSkipReason(reason))
    .join("; ");
  if (named === "") return "No case was run for it.";
  return `It was skipped (${named}). The command "fejer claims" lists the hypotheses that a case must meet.`;
}

/** Words one reason why a claim is inconclusive, with the number of such cases and the first of them. */
function sentenceOn(claim: ClaimReport, kind: DoubtKind): string {
  const { id, held, violated, inconclusive, skipped, inconclusiveBecause, inconclusiveAt } = claim;
  const [count, index] = [inconclusiveBecause?.[kind] ?? inconclusive, inconclusiveAt?.[kind]?.index];
  const first = index === undefined ? "" : `, first in case ${index}`;
  const where = held + violated + inconclusive + skipped > 1 ? ` on ${plural(count, "case")}${first}` : "";
  return `${id} is inconclusive${where} (${kind}). ${explain(claim, kind)}`;
}

/** Why a run has no verdict, when this claim had to be decided and was not. */
export function noVerdictOn(claim: ClaimReport): string {
  if (claim.inconclusive === 0) return `no case decided ${claim.id}. ${whyUndecided(claim)}`;
  return `the claim ${sentenceOn(claim, mainReason(claim))}`;
}

/** The reasons that belong in a report's notes, whatever became of the claim. */
export function doubtNotes(claims: readonly ClaimReport[]): string[] {
  return claims.flatMap((claim) =>
    reasonsOf(claim)
      .filter((kind) => NOTEWORTHY.includes(kind))
      .map((kind) => sentenceOn(claim, kind)),
  );
}

/** For each claim that ends undecided: its main reason, unless the notes give that already. */
export function undecidedSentences(claims: readonly ClaimReport[]): string[] {
  return claims
    .filter((claim) => claim.verdict === "inconclusive" && !NOTEWORTHY.includes(mainReason(claim)))
    .map((claim) => sentenceOn(claim, mainReason(claim)));
}
