#!/usr/bin/env node
import { setTimeout } from "node:timers/promises";
import type { Worker } from "node:worker_threads";
import { explainFileError } from "../formats/file-error.js";
import { complain } from "./complain.js";
import { type Console, EXIT, type Signal } from "./console.js";
import { main } from "./main.js";
import { Outlet } from "./streams.js";
import { threadHost } from "./thread-host.js";

/** How long an interrupted run waits for its reader, and then for its thread. */
const PATIENCE_MS = 250;

const [stdout, stderr] = [new Outlet(process.stdout), new Outlet(process.stderr)];
let thread: Worker | undefined;
let received: Signal | undefined;

/**
 * `process.exit` waits for the working thread, which may be stuck in a system call. Dying by the signal does not wait.
 */
async function exit(status: number): Promise<never> {
  const stuck = thread && (await Promise.race([thread.terminate().then(() => false), setTimeout(PATIENCE_MS, true)]));
  if (stuck && received !== undefined) process.removeAllListeners(received).kill(process.pid, received);
  // A loaded module may have left timers running.
  process.exit(status);
}

function remember(signal: Signal): void {
  received = signal;
}

const io: Console = {
  stdout,
  stderr,
  env: process.env,
  on: (signal, listener) => process.on(signal, remember).on(signal, listener),
  off: (signal, listener) => process.off(signal, remember).off(signal, listener),
  exit,
};

const host = threadHost(io, (started) => {
  thread = started;
});
let status = await main(process.argv.slice(2), io, host);
const flushed = (outlet: Outlet): Promise<unknown> =>
  received === undefined ? outlet.flushed() : Promise.race([outlet.flushed(), setTimeout(PATIENCE_MS)]);
await flushed(stdout);
// A reader such as `head` may close the pipe. That is no error, and changes no verdict.
if (stdout.failure !== undefined && stdout.failure.code !== "EPIPE" && status !== EXIT.interrupted)
  status = complain(io, explainFileError(stdout.failure, "write", "standard output"));
await flushed(stderr);
await exit(status);
