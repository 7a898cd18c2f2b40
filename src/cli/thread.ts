import { Writable } from "node:stream";
import { parentPort, workerData } from "node:worker_threads";
import type { Report } from "../results/report.js";
import { complain } from "./complain.js";
import { type Console, EXIT, type Supervisor } from "./console.js";
import type { Action, Invocation } from "./usage.js";

/** The thread in which a command works, so that the main one is free to take signals. supervise.ts starts it. */

export interface Assignment extends Invocation {
  terminal: { isTTY?: boolean; columns?: number };
  /** Its one entry turns to 1 on an interrupt. */
  interrupt: Int32Array;
}

export type Dispatch =
  | { kind: "stdout" | "stderr"; text: string }
  | { kind: "progress"; share: number; label: string }
  | { kind: "partial" | "final"; report: Report }
  | { kind: "stdin" }
  | { kind: "status"; status: number };

const { name, operands, flags, terminal, interrupt }: Assignment = workerData;
const post = (dispatch: Dispatch): void => parentPort?.postMessage(dispatch);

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

/** Calls `send` only so often that it takes a fiftieth of the time at most, unless the call is urgent. */
function throttled(leastPause: number): (send: () => void, urgent?: boolean) => void {
  let next = 0;
  return (send, urgent) => {
    const began = performance.now();
    if (began < next && !urgent) return;
    send();
    next = began + Math.max(leastPause, 50 * (performance.now() - began));
  };
}

function relayed(kind: "stdout" | "stderr"): Writable {
  return new Writable({
    write(chunk, _, done) {
      post({ kind, text: String(chunk) });
      done();
    },
  });
}

// Asked for only when it is wanted, since a reader of descriptor 0 would otherwise find it drained.
const { stdin } = process;
Object.defineProperty(process, "stdin", {
  get() {
    post({ kind: "stdin" });
    return stdin;
  },
});

const [forPartials, forProgress] = [throttled(200), throttled(50)];
const supervisor: Supervisor = {
  signal: sharedSignal(),
  onPartial: (report, urgent) => forPartials(() => post({ kind: "partial", report: report() }), urgent),
  show: (share, label) => forProgress(() => post({ kind: "progress", share, label }), share === 0 || share >= 1),
  finish: (report) => post({ kind: "final", report }),
};
const io: Console = {
  stdout: Object.assign(relayed("stdout"), terminal),
  stderr: relayed("stderr"),
  env: process.env,
  on() {},
  off() {},
  exit: (status) => post({ kind: "status", status }),
  supervisor,
};

async function work(): Promise<number> {
  try {
    const action: Action = (await import(`./commands/${name}.js`)).default;
    return await action(io, operands, flags);
  } catch (error) {
    // Work that is being stopped may fail for that reason alone, as a solver does that had yet to say hello.
    return supervisor.signal.aborted ? EXIT.interrupted : complain(io, error);
  }
}

const status = await work();
// What loaded files have printed goes by another channel, and must arrive first.
await Promise.all([process.stdout, process.stderr].map((stream) => new Promise<void>((done) => stream.end(done))));
io.exit(status);
