import { continued } from "../report/terminal.js";
import type { Report } from "../results/report.js";
import { type Invocation, LONG_COMMANDS } from "./commands.js";
import { type Console, EXIT, interruptible, type ShowProgress, withProgress } from "./console.js";
import type { Host } from "./perform.js";
import { prepareToPresent, present, requireOutputFiles } from "./present.js";

/** How long interrupted work has to end by itself. The rest of the two seconds is for writing the reports. */
const GRACE_MS = 600;

interface Ending {
  partial?: Report;
  final?: Report;
  status?: number;
  /** Why the work stopped, if it was neither done nor interrupted. */
  died?: string;
}

/** Starts the work, passes on what it prints, and waits until it ends or is given up. */
function follow(
  io: Console,
  invocation: Invocation,
  host: Host,
  signal: AbortSignal,
  show: ShowProgress,
): Promise<Ending> {
  const ending: Ending = {};
  const terminal = { isTTY: io.stdout.isTTY, columns: io.stdout.columns };
  return new Promise((resolve) => {
    const end = (how: Ending): void => {
      work.end();
      resolve({ ...ending, ...how });
    };
    const work = host({ ...invocation, terminal, env: { ...io.env } }, (dispatch) => {
      if (dispatch.kind === "status") end({ status: dispatch.status });
      else if (dispatch.kind === "died") end({ died: dispatch.cause });
      else if (dispatch.kind === "progress") show(dispatch.share, dispatch.label);
      else if ("report" in dispatch) ending[dispatch.kind] = dispatch.report;
      else io[dispatch.kind].write(dispatch.text);
    });
    const interrupt = (): void => {
      work.interrupt();
      // Messages that are waiting when the time is up are read first.
      setTimeout(() => setImmediate(end, {}), GRACE_MS);
    };
    if (signal.aborted) interrupt();
    else signal.addEventListener("abort", interrupt);
  });
}

/**
 * Has the host run a command, and presents its report. Synchronous work cannot be interrupted from inside, so if the
 * work does not end in time, or dies, the last report that it offered stands.
 */
export async function supervise(io: Console, invocation: Invocation, host: Host): Promise<number> {
  const { name, options } = invocation;
  const reports = LONG_COMMANDS[name].reports?.(options);
  requireOutputFiles(options);
  return interruptible(io, async (signal) => {
    const { partial, final, status, died } = await withProgress(io, (show) => {
      const following = follow(io, invocation, host, signal, show);
      if (reports) prepareToPresent(options);
      return following;
    });
    if (final !== undefined) return present(io, options, final, signal.aborted);
    const stopped = signal.aborted && (status === undefined || status === EXIT.interrupted);
    // An error that the command has reported needs no report as well, unless something had been found by then.
    if (!reports || (status !== undefined && !stopped && partial?.verdict !== "violated")) {
      if (status === undefined && !stopped) io.stderr.write(`fejer: the run broke off: ${continued(died ?? "")}\n`);
      return stopped ? EXIT.interrupted : (status ?? EXIT.inconclusive);
    }
    const { cutOff } = await import("./cut-off.js");
    const cause = stopped ? undefined : (died ?? "see the error before this report");
    const presented = await present(io, options, cutOff(partial, invocation, cause), stopped);
    return status === EXIT.badInput ? status : presented;
  });
}
