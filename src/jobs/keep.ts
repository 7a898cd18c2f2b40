import { saveCounterexample } from "../formats/counterexample-folder.js";
import { InputError } from "../model/input-error.js";
import { isCallback, leafConstraints } from "../model/instance.js";
import type { Repeat } from "../plan/repeat.js";
import type { ClaimReport, Counterexample } from "../results/report.js";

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
