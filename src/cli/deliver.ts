import type { Report } from "../engine/report.js";
import { writeFileAtomic } from "../formats/write-file.js";
import type { Watch } from "../plan/options.js";
import { printable } from "../report/terminal.js";
import { formatReport } from "../report/text.js";
import { type Console, EXIT, interruptible, type ShowProgress, styleOf, withProgress } from "./console.js";

export interface ReportFlags {
  json?: boolean;
  html?: string;
  junit?: string;
}

export function printJson(io: Console, result: unknown): void {
  io.stdout.write(`${JSON.stringify(result)}\n`);
}

/** Makes a report, prints it, writes the files that were asked for, and returns the exit status. */
export async function deliver(
  io: Console,
  flags: ReportFlags,
  make: (watch: Watch, show: ShowProgress) => Promise<Report> | Report,
): Promise<number> {
  return interruptible(io, async (signal) => {
    const report = await withProgress(io, async (show) => make({ signal }, show));
    // Printed first, so that a file which cannot be written costs no findings.
    if (flags.json) printJson(io, report);
    else io.stdout.write(formatReport(report, styleOf(io)));
    if (flags.json && report.verdict === "inconclusive")
      io.stderr.write(`fejer: no verdict: ${printable(report.reason ?? "")}\n`);
    if (flags.junit !== undefined)
      writeFileAtomic(flags.junit, (await import("../report/junit.js")).renderJunit(report));
    if (flags.html !== undefined)
      writeFileAtomic(flags.html, (await import("../report/html/page.js")).renderHtml(report));
    return signal.aborted && report.partial ? EXIT.interrupted : EXIT[report.verdict];
  });
}
