import { saveCounterexample } from "../formats/counterexample-folder.js";
import { InputError } from "../model/input-error.js";
import { isCallback, leafConstraints } from "../model/instance.js";
import type { Repeat } from "../plan/repeat.js";
import { wordNote } from "../report/notes.js";
import type { Counterexample, Report } from "../results/report.js";
import { standsAlone } from "../shrink/repeatable.js";

/**
 * Saves each claim's counterexamples in the folder `out`, and points their commands at the files. If the folder
 * cannot be written, the report gets a note and keeps the finding.
 */
export function keepCounterexamples(report: Report, out: string | undefined, repeat: Repeat): Report {
  const kept = (found: Counterexample, claim: string): Counterexample => {
    if (out === undefined || !standsAlone(found) || leafConstraints(found.instance).some(isCallback)) return found;
    try {
      const file = found.file ?? saveCounterexample(out, claim, report.solver.name, found);
      return { ...found, file, command: repeat.replay(file) };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      report.notes.push(wordNote({ kind: "not-saved", cause: error.message }));
      return found;
    }
  };
  for (const claim of report.claims) {
    claim.counterexample &&= kept(claim.counterexample, claim.id);
    claim.otherFailures &&= claim.otherFailures.map((found) => kept(found, claim.id));
  }
  return report;
}
