/** The thread in which a command works, so that the main thread is free to take signals. thread-host.ts starts it. */

import { parentPort, workerData } from "node:worker_threads";
import { type Assignment, type Dispatch, perform } from "./perform.js";

/** The single entry of `interrupt` turns to 1 on an interrupt. */
const { assignment, interrupt }: { assignment: Assignment; interrupt: Int32Array } = workerData;
const post = (message: Dispatch | "stdin"): void => parentPort?.postMessage(message);

/** No event arrives during synchronous work, so this signal also looks at the shared memory whenever it is read. */
function sharedSignal(): AbortSignal {
  const controller = new AbortController();
  let noticed = false;
  const notice = (): boolean => {
    if (noticed || Atomics.load(interrupt, 0) === 0) return noticed;
    controller.abort();
    noticed = true;
    return true;
  };
  parentPort?.on("message", notice).unref();
  return Object.defineProperty(controller.signal, "aborted", { get: notice });
}

// Standard input is fed to this thread only when it is wanted, since a reader of descriptor 0 would otherwise find it drained.
const { stdin } = process;
Object.defineProperty(process, "stdin", {
  get() {
    post("stdin");
    return stdin;
  },
});

const status = await perform(assignment, post, sharedSignal());
// What loaded files have printed goes by another channel, and must arrive first.
await Promise.all([process.stdout, process.stderr].map((stream) => new Promise<void>((done) => stream.end(done))));
post({ kind: "status", status });
