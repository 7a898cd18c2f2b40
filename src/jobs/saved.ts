import protocol from "../../properties/solver/protocol.js";
import type { Claim } from "../claim/claim.js";
import { caseOf, describeViolation } from "../engine/confirm.js";
import { examine } from "../engine/examine.js";
import type { ClaimReport, Counterexample, Verdict } from "../engine/report.js";
import { counterexampleFiles, saveCounterexample } from "../formats/counterexample-folder.js";
import type { SavedCounterexample } from "../formats/result-schemas.js";
import { InputError } from "../model/input-error.js";
import { isCallback, leafConstraints } from "../model/instance.js";
import type { Repeat } from "../plan/repeat.js";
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

/** With every hypothesis in force: a counterexample that needed one dropped is no regression. */
export async function rerunSaved(
  { out, signal }: { out?: string; signal?: AbortSignal },
  claims: readonly Claim[],
  runner: Runner,
): Promise<Rerun[]> {
  const reruns: Rerun[] = [];
  for (const file of out === undefined ? [] : counterexampleFiles(out)) {
    const saved = (await import("../formats/read-files.js")).readCounterexample(file);
    const wanted = [...claims.filter(({ id }) => id === saved.claim), ...claims.filter((claim) => claim === protocol)];
    const skipped: Rerun = { file, claim: saved.claim, verdict: "skipped", tightness: 0 };
    const result = wanted[0]?.id === saved.claim ? await rerun(file, saved, wanted, runner, []) : skipped;
    if (!signal?.aborted) reruns.push(result);
  }
  return reruns;
}

/** Where counterexamples are saved, if anywhere, and how the commands that replay them are made. */
export interface Keeping {
  out?: string;
  repeat: Repeat;
}

/**
 * Saves a claim's smallest counterexample, and points its command at the file. A folder that cannot be written must not
 * cost the finding, so that is returned as a note.
 */
export function keepCounterexample(claim: ClaimReport, solverName: string, { out, repeat }: Keeping): string[] {
  const found: Counterexample | undefined = claim.counterexample;
  if (found === undefined || out === undefined || leafConstraints(found.instance).some(isCallback)) return [];
  try {
    const file = found.file ?? saveCounterexample(out, claim.id, solverName, found);
    claim.counterexample = { ...found, file, command: repeat.replay(file) };
    return [];
  } catch (error) {
    if (error instanceof InputError) return [`A counterexample was not saved: ${error.message}`];
    throw error;
  }
}
