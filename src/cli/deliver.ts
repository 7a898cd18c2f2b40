import { jsonPieces } from "../formats/json/pieces.js";
import { pathFrom, physicalPath } from "../formats/paths.js";
import { requireWritable, writeFileAtomic } from "../formats/write-file.js";
import { InputError, messageOf } from "../model/input-error.js";
import type { Watch } from "../plan/options.js";
import { continued } from "../report/terminal.js";
import type { Report } from "../results/report.js";
import { complain, warn } from "./complain.js";
import { type Console, EXIT, interruptible, type ShowProgress, styleOf, withProgress } from "./console.js";

export interface ReportFlags {
  json?: boolean;
  html?: string;
  junit?: string;
}

/** JUnit comes first, since it is quick and a CI runner may not wait for both. */
const RENDERERS = {
  junit: async () => (await import("../report/junit.js")).renderJunit,
  html: async () => (await import("../report/html/page.js")).renderHtml,
};

function filesIn(flags: ReportFlags): { path: string; renderer(): Promise<(report: Report) => string> }[] {
  return Object.entries(RENDERERS).flatMap(([name, renderer]) => {
    const path = flags[name as keyof typeof RENDERERS];
    return path === undefined ? [] : [{ path, renderer }];
  });
}

export function printJson(io: Console, result: unknown): void {
  for (const piece of jsonPieces(result)) io.stdout.write(piece);
  io.stdout.write("\n");
}

/** Refuses, before any work is done, a report file that could not be written after it. */
export function tryReportFiles(flags: ReportFlags): void {
  const { html, junit } = flags;
  if (
    html !== undefined &&
    junit !== undefined &&
    physicalPath(html) === physicalPath(junit) &&
    !html.startsWith("/dev/")
  )
    throw new InputError(`--html and --junit both name ${html}, and one would overwrite the other`);
  for (const { path } of filesIn(flags)) requireWritable(path);
}

/** Only a warning: a folder of saved counterexamples can be run without being written to. */
export function tryFolder(io: Console, out: string | undefined): void {
  try {
    if (out !== undefined) requireWritable(pathFrom(out, "counterexample.json"));
  } catch (error) {
    warn(io, `no counterexample can be saved; name another folder with --out. ${messageOf(error)}`);
  }
}

/** Loads what `present` will need. The page's libraries take a good part of the time that an interrupt allows. */
export function prepareToPresent(flags: ReportFlags): Promise<unknown> {
  return Promise.allSettled([import("../report/text.js"), ...filesIn(flags).map(({ renderer }) => renderer())]);
}

/** Prints a report, writes the files that were asked for, and returns the exit status. One failure stops no other. */
export async function present(io: Console, flags: ReportFlags, report: Report, interrupted: boolean): Promise<number> {
  if (flags.json) printJson(io, (await import("../report/json.js")).slimmed(report));
  else io.stdout.write((await import("../report/text.js")).formatReport(report, styleOf(io)));
  if (flags.json && report.verdict === "inconclusive")
    io.stderr.write(`fejer: no verdict: ${continued(report.reason ?? "")}\n`);
  let status: number = interrupted && report.partial ? EXIT.interrupted : EXIT[report.verdict];
  for (const { path, renderer } of filesIn(flags)) {
    try {
      writeFileAtomic(path, (await renderer())(report));
    } catch (error) {
      status = complain(io, error);
    }
  }
  return status;
}

/** Makes a report and presents it, or has the supervisor do so. Returns the exit status. */
export async function deliver(
  io: Console,
  flags: ReportFlags,
  make: (watch: Watch, show: ShowProgress) => Promise<Report> | Report,
): Promise<number> {
  const { supervisor } = io;
  if (supervisor !== undefined) {
    const { signal, onPartial, show } = supervisor;
    const report = await make({ signal, onPartial }, show);
    supervisor.finish(report);
    return EXIT[report.verdict];
  }
  tryReportFiles(flags);
  return interruptible(io, async (signal) => {
    const report = await withProgress(io, async (show) => make({ signal }, show));
    return present(io, flags, report, signal.aborted);
  });
}
