import { saveCounterexample } from "../formats/counterexample-folder.js";
import { InputError } from "../model/input-error.js";
import { isCallback, leafConstraints } from "../model/instance.js";
import type { Repeat } from "../plan/repeat.js";
import { wordNote } from "../report/notes.js";
import type { Report } from "../results/report.js";

/**
 * Saves each claim's smallest counterexample in the folder `out`, and points its command at the file. If the folder
 * cannot be written, the report gets a note and keeps the finding.
 */
export function keepCounterexamples(report: Report, out: string | undefined, repeat: Repeat): Report {
  for (const claim of report.claims) {
    const found = claim.counterexample;
    if (found === undefined || out === undefined || leafConstraints(found.instance).some(isCallback)) continue;
    try {
      const file = found.file ?? saveCounterexample(out, claim.id, report.solver.name, found);
      claim.counterexample = { ...found, file, command: repeat.replay(file) };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      report.notes.push(wordNote({ kind: "not-saved", cause: error.message }));
    }
  }
  return report;
}
