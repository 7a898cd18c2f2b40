import { compare } from "../../api/compare.js";
import { writeFileAtomic } from "../../formats/write-file.js";
import type { CompareOptions } from "../../jobs/compare/options.js";
import { InputError } from "../../model/input-error.js";
import { formatComparison } from "../../report/comparison.js";
import { type Console, EXIT, interruptible, type ShowProgress, styleOf, withProgress } from "../console.js";
import { deliver, printJson, type ReportFlags, tryFolder, tryReportFiles } from "../deliver.js";
import { folderFrom, type OutFlags, type SelectionFlags, selectionFrom } from "../flags.js";

interface Flags
  extends SelectionFlags,
    OutFlags,
    ReportFlags,
    Pick<
      Partial<CompareOptions>,
      "solvers" | "same" | "replay" | "cases" | "case" | "shrink" | "timeout" | "plainRounding"
    > {}

const progressOn = (show: ShowProgress): Pick<CompareOptions, "onProgress" | "onShrink"> => ({
  onProgress: (done, total) => show(done / total, `${done} of ${total} cases`),
  onShrink: (claim, done, total) => show(done / total, `shrinking the failure of ${claim}`),
});

async function race(io: Console, flags: Flags, options: CompareOptions): Promise<number> {
  if (flags.junit !== undefined) throw new InputError("--junit goes with --same: a comparison has no verdict");
  tryReportFiles(flags);
  // Loaded first, since an interrupt leaves no time for it.
  const page = flags.html === undefined ? undefined : await import("../../report/html/comparison.js");
  const comparison = await interruptible(io, (signal) =>
    withProgress(io, (show) => compare({ ...options, same: false, signal, ...progressOn(show) })),
  );
  if (flags.json) printJson(io, comparison);
  else io.stdout.write(formatComparison(comparison, styleOf(io)));
  if (page && flags.html !== undefined) writeFileAtomic(flags.html, page.renderComparison(comparison));
  return comparison.partial ? EXIT.interrupted : comparison.cases > 0 ? EXIT.holds : EXIT.inconclusive;
}

export default function run(io: Console, instances: string[], flags: Flags): Promise<number> {
  const { solvers = [], replay, cases, shrink, timeout, plainRounding } = flags;
  const options = {
    ...selectionFrom(flags),
    solvers,
    instances,
    replay,
    cases,
    case: flags.case,
    shrink,
    timeout,
    plainRounding,
  };
  if (!flags.same) return race(io, flags, options);
  const out = replay === undefined ? folderFrom(flags, instances) : undefined;
  tryFolder(io, out);
  return deliver(io, flags, (watch, show) => compare({ ...options, same: true, out, ...watch, ...progressOn(show) }));
}
