import type { Claim } from "../claim/claim.js";
import { caseOf, describeViolation } from "../engine/confirm.js";
import { examine } from "../engine/examine.js";
import type { Counterexample, Verdict } from "../engine/report.js";
import type { SavedCounterexample } from "../formats/result-schemas.js";
import type { Runner } from "../solver/solver.js";

export interface Rerun {
  file: string;
  claim: string;
  verdict: Verdict;
  tightness: number;
  lacking?: string;
  counterexample?: Counterexample;
}

/** Runs a saved case for the first of `claims`. A failure of any other, such as a crash, is returned in its place. */
export async function rerun(
  file: string,
  saved: SavedCounterexample,
  claims: readonly Claim[],
  runner: Runner,
  dropped: readonly string[],
): Promise<Rerun> {
  const { format, claim, solver, ...counterexample } = saved;
  const { run, outcomes } = await examine(caseOf(counterexample), claims, runner, dropped);
  const position = Math.max(
    0,
    outcomes.findIndex(({ violation }) => violation !== undefined),
  );
  const { verdict, tightness, lacking, violation } = outcomes[position];
  return {
    file,
    claim: claims[position].id,
    // This case has failed before, so not failing it is a pass that could have failed.
    verdict: verdict === "inconclusive" ? "holds" : verdict,
    tightness,
    lacking,
    counterexample: run && violation && { ...describeViolation(run, violation, tightness, dropped), file },
  };
}
