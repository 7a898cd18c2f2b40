import { SHARE_ENV, Worker } from "node:worker_threads";
import { packageFile } from "../adapters/package-files.js";
import { messageOf } from "../model/input-error.js";
import { resourceLimits } from "../pool/thread-limits.js";
import type { Output } from "./console.js";
import type { Dispatch, Host } from "./perform.js";

function feed({ stdin }: Worker): void {
  if (stdin === null || process.stdin.readableFlowing !== null) return;
  process.stdin.on("error", () => stdin.end()).pipe(stdin);
}

/** Runs each command in a thread of its own, and tells `started` of that thread. */
export function threadHost(io: Output, started: (thread: Worker) => void): Host {
  return (assignment, post) => {
    const interrupt = new Int32Array(new SharedArrayBuffer(4));
    const thread = new Worker(packageFile("dist", "src", "cli", "thread.js"), {
      workerData: { assignment, interrupt },
      env: SHARE_ENV,
      stdin: true,
      stdout: true,
      stderr: true,
      resourceLimits,
    });
    started(thread);
    // What a loaded file prints must not get into the JSON.
    thread.stdout.on("data", (chunk) => (assignment.options.json ? io.stderr : io.stdout).write(chunk));
    thread.stderr.on("data", (chunk) => io.stderr.write(chunk));
    thread.on("message", (message: Dispatch | "stdin") => (message === "stdin" ? feed(thread) : post(message)));
    // Messages that were sent before an error are delivered before the exit, so only the exit is passed on.
    let cause: string | undefined;
    thread.on("error", (error) => {
      cause = messageOf(error);
    });
    thread.on("exit", (code) => {
      cause ??= `a loaded file called process.exit(${code}), or awaits something that never comes`;
      post({ kind: "died", cause });
    });
    return {
      interrupt() {
        Atomics.store(interrupt, 0, 1);
        thread.postMessage("interrupt");
      },
      end: () => void thread.terminate(),
    };
  };
}
