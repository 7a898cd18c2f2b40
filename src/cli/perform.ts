import { Writable } from "node:stream";
import type { Report } from "../results/report.js";
import { type Invocation, LONG_COMMANDS } from "./commands.js";
import { complain } from "./complain.js";
import { EXIT, type Workplace } from "./console.js";

export interface Assignment extends Invocation {
  terminal: { isTTY?: boolean; columns?: number };
  env: Workplace["env"];
}

/** What a command at work tells its supervisor, as plain data. */
export type Dispatch =
  | { kind: "stdout" | "stderr"; text: string }
  | { kind: "progress"; share: number; label: string }
  | { kind: "partial" | "final"; report: Report }
  | { kind: "status"; status: number }
  | { kind: "died"; cause: string };

/** Runs `perform` somewhere. The command line uses a thread, which can be abandoned if its work never ends. */
export type Host = (assignment: Assignment, post: (dispatch: Dispatch) => void) => { interrupt(): void; end(): void };

/** Drops calls that are not urgent, so that `send` takes at most a fiftieth of the time. */
function throttled(leastPause: number): (send: () => void, urgent?: boolean) => void {
  let next = 0;
  return (send, urgent) => {
    const began = performance.now();
    if (began < next && !urgent) return;
    send();
    next = began + Math.max(leastPause, 50 * (performance.now() - began));
  };
}

/** Does a command's work, posts all that it prints and finds, and returns its exit status. */
export async function perform(
  { name, operands, options, terminal, env }: Assignment,
  post: (dispatch: Dispatch) => void,
  signal: AbortSignal,
): Promise<number> {
  const relayed = (kind: "stdout" | "stderr"): Writable =>
    new Writable({
      write(chunk, _, done) {
        post({ kind, text: String(chunk) });
        done();
      },
    });
  const [forPartials, forProgress] = [throttled(200), throttled(50)];
  const io: Workplace = {
    stdout: Object.assign(relayed("stdout"), terminal),
    stderr: relayed("stderr"),
    env,
    watch: {
      signal,
      onPartial: (report, urgent) => forPartials(() => post({ kind: "partial", report: report() }), urgent),
    },
    show: (share, label) => forProgress(() => post({ kind: "progress", share, label }), share === 0 || share >= 1),
  };
  try {
    const result = await (await LONG_COMMANDS[name].load()).default(io, operands, options);
    if (typeof result === "number") return result;
    post({ kind: "final", report: result });
    return EXIT[result.verdict];
  } catch (error) {
    // The interrupt itself may cause an error, for example in a solver that had yet to say hello.
    return signal.aborted ? EXIT.interrupted : complain(io, error);
  }
}
