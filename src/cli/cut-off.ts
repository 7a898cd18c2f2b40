import { keepCounterexamples } from "../jobs/keep.js";
import { Repeat } from "../plan/repeat.js";
import type { Report } from "../results/report.js";
import { cutShort, emptyReport, INTERRUPTED } from "../verdict/conclude.js";
import { type Invocation, LONG_COMMANDS } from "./commands.js";
import { folderFrom } from "./options.js";

/** The report of a command that never finished: the last report that it offered, with its counterexamples saved. */
export function cutOff(offered: Report | undefined, { name, operands, options }: Invocation, died?: string): Report {
  const reason = died === undefined ? INTERRUPTED : `the run broke off: ${died}`;
  if (offered === undefined) {
    const command = name === "audit" || name === "explore" || name === "replay" ? name : "check";
    return emptyReport({ command, seed: options.seed ?? 0, partial: true, reason });
  }
  const out = name === "check" || name === "explore" ? folderFrom(options, operands) : undefined;
  return keepCounterexamples(cutShort(offered, reason), out, new Repeat([name], LONG_COMMANDS[name].options, options));
}
