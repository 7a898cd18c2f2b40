import { SHARE_ENV, Worker } from "node:worker_threads";
import { packageFile } from "../adapters/package-files.js";
import { messageOf } from "../model/input-error.js";
import { resourceLimits } from "../pool/thread-limits.js";
import { continued } from "../report/terminal.js";
import type { Report } from "../results/report.js";
import { type Console, EXIT, interruptible, type ShowProgress, withProgress } from "./console.js";
import { prepareToPresent, present, tryReportFiles } from "./deliver.js";
import type { Assignment, Dispatch } from "./thread.js";
import type { Invocation } from "./usage.js";

/** How long interrupted work has to end by itself. The rest of the two seconds is for writing the reports. */
const GRACE_MS = 600;

interface Ending {
  partial?: Report;
  final?: Report;
  status?: number;
  /** Why the thread stopped, if it was neither done nor interrupted. */
  died?: string;
}

function feed({ stdin }: Worker): void {
  if (stdin === null || process.stdin.readableFlowing !== null) return;
  process.stdin.on("error", () => stdin.end()).pipe(stdin);
}

function follow(
  io: Console,
  thread: Worker,
  stop: () => void,
  signal: AbortSignal,
  show: ShowProgress,
): Promise<Ending> {
  const ending: Ending = {};
  return new Promise((resolve) => {
    const end = (how: Ending): void => resolve({ ...ending, ...how });
    thread.on("message", (dispatch: Dispatch) => {
      if (dispatch.kind === "status") end({ status: dispatch.status });
      else if (dispatch.kind === "stdin") feed(thread);
      else if (dispatch.kind === "progress") show(dispatch.share, dispatch.label);
      else if ("report" in dispatch) ending[dispatch.kind] = dispatch.report;
      else io[dispatch.kind].write(dispatch.text);
    });
    // Messages that were sent before an error are delivered before the exit.
    thread.on("error", (error) => {
      ending.died = messageOf(error);
    });
    thread.on("exit", (code) =>
      end({ died: ending.died ?? `a loaded file called process.exit(${code}), or awaits something that never comes` }),
    );
    const interrupt = (): void => {
      stop();
      // Messages that are waiting when the time is up are read first.
      setTimeout(() => setImmediate(end, {}), GRACE_MS);
    };
    if (signal.aborted) interrupt();
    else signal.addEventListener("abort", interrupt);
  });
}

/**
 * Runs a command in a thread of its own, and presents its report. Synchronous work cannot be interrupted from inside, so
 * if the thread does not end in time, or dies, the last report that it offered stands.
 */
export async function supervise(
  io: Console,
  invocation: Invocation,
  started: (thread: Worker) => void,
): Promise<number> {
  const { flags, reports } = invocation;
  tryReportFiles(flags);
  return interruptible(io, async (signal) => {
    const interrupt = new Int32Array(new SharedArrayBuffer(4));
    const terminal = { isTTY: io.stdout.isTTY, columns: io.stdout.columns };
    const { partial, final, status, died } = await withProgress(io, (show) => {
      const thread = new Worker(packageFile("dist", "src", "cli", "thread.js"), {
        workerData: { ...invocation, terminal, interrupt } satisfies Assignment,
        env: SHARE_ENV,
        stdin: true,
        stdout: true,
        stderr: true,
        resourceLimits,
      });
      started(thread);
      // What a loaded file prints must not get into the JSON.
      thread.stdout.on("data", (chunk) => (flags.json ? io.stderr : io.stdout).write(chunk));
      thread.stderr.on("data", (chunk) => io.stderr.write(chunk));
      const stop = (): void => {
        Atomics.store(interrupt, 0, 1);
        thread.postMessage("interrupt");
      };
      if (reports) prepareToPresent(flags);
      return follow(io, thread, stop, signal, show).finally(() => void thread.terminate());
    });
    if (final !== undefined) {
      const presented = await present(io, flags, final, signal.aborted);
      // The command may have gone on to fail at a file of its own.
      return status === EXIT.badInput ? status : presented;
    }
    const stopped = signal.aborted && (status === undefined || status === EXIT.interrupted);
    // An error that the command has reported needs no report as well, unless something had been found by then.
    if (!reports || (status !== undefined && !stopped && partial?.verdict !== "violated")) {
      if (status === undefined && !stopped) io.stderr.write(`fejer: the run broke off: ${continued(died ?? "")}\n`);
      return stopped ? EXIT.interrupted : (status ?? EXIT.inconclusive);
    }
    const { cutOff } = await import("./cut-off.js");
    const cause = stopped ? undefined : (died ?? "see the error before this report");
    const presented = await present(io, flags, cutOff(partial, invocation, cause), stopped);
    return status === EXIT.badInput ? status : presented;
  });
}
