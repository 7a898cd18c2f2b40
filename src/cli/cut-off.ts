import { keepCounterexample } from "../jobs/keep.js";
import { Repeat } from "../plan/repeat.js";
import type { Report } from "../results/report.js";
import { conclude, emptyReport, INTERRUPTED } from "../verdict/conclude.js";
import { folderFrom, type OutFlags, type SolverFlags, solverFrom } from "./flags.js";
import type { Invocation } from "./usage.js";

/** The report of a command that never finished: the last one that it offered, with the counterexamples in it saved. */
export function cutOff(offered: Report | undefined, { name, operands, flags }: Invocation, died?: string): Report {
  const reason = died === undefined ? INTERRUPTED : `the run broke off: ${died}`;
  const given = flags as SolverFlags & Partial<OutFlags> & { seed?: number; load?: string[] };
  if (offered === undefined) {
    const command = name === "audit" || name === "explore" || name === "replay" ? name : "check";
    return emptyReport({ command, seed: given.seed ?? 0, partial: true, reason });
  }
  if (name === "check" || name === "explore") {
    const repeat = new Repeat({ ...solverFrom(given), load: given.load });
    const out = folderFrom({ save: true, ...given }, operands);
    for (const claim of offered.claims)
      offered.notes.push(...keepCounterexample(claim, offered.solver.name, { out, repeat }));
  }
  return conclude({ ...offered, partial: true, reason });
}
