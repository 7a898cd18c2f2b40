import type { Writable } from "node:stream";
import { COLOURED, PLAIN } from "../report/terminal.js";
import type { TextStyle } from "../report/text.js";

type Stream = Writable & { isTTY?: boolean; columns?: number };

/** What the commands use of the process, so that tests can stand in for it. */
export interface Console {
  stdout: Stream;
  stderr: Stream;
  env: Record<string, string | undefined>;
  on(signal: "SIGINT" | "SIGTERM", listener: () => void): unknown;
  off(signal: "SIGINT" | "SIGTERM", listener: () => void): unknown;
  exit(status: number): void;
}

export const EXIT = { holds: 0, violated: 1, badInput: 2, inconclusive: 3, interrupted: 130 } as const;

export function styleOf({ stdout, env }: Console): TextStyle {
  const forced = Boolean(env.FORCE_COLOR) && env.FORCE_COLOR !== "0";
  const coloured = !env.NO_COLOR && (forced || (stdout.isTTY === true && env.TERM !== "dumb"));
  return { paint: coloured ? COLOURED : PLAIN, width: Math.min(120, Math.max(60, stdout.columns || 80)) };
}

/** Lets the first Ctrl-C end `work` in good order, with what it has found. A second one ends the process at once. */
export async function interruptible<T>(io: Console, work: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const controller = new AbortController();
  let first = 0;
  const interrupt = (): void => {
    // npm passes on a signal that the terminal has sent to us already.
    if (controller.signal.aborted && performance.now() - first > 500) io.exit(EXIT.interrupted);
    first ||= performance.now();
    controller.abort();
  };
  io.on("SIGINT", interrupt);
  io.on("SIGTERM", interrupt);
  try {
    return await work(controller.signal);
  } finally {
    io.off("SIGINT", interrupt);
    io.off("SIGTERM", interrupt);
  }
}

export type ShowProgress = (share: number, label: string) => void;

/** A progress bar on standard error, if that is a terminal and the work lasts more than a second. */
export async function withProgress<T>(io: Console, work: (show: ShowProgress) => Promise<T>): Promise<T> {
  if (!io.stderr.isTTY || io.env.TERM === "dumb") return work(() => {});
  const { SingleBar } = await import("cli-progress");
  const format = "{bar} {percentage}%  {label}";
  const bar = new SingleBar({
    stream: io.stderr,
    format,
    clearOnComplete: true,
    barsize: 30,
    barCompleteChar: "█",
    barIncompleteChar: "░",
    gracefulExit: false,
  });
  const began = performance.now();
  try {
    return await work((share, label) => {
      if (bar.isActive) bar.update(1000 * Math.min(1, share), { label });
      else if (performance.now() - began > 1000) bar.start(1000, 1000 * share, { label });
    });
  } finally {
    bar.stop();
  }
}
