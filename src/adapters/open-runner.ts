import { InputError } from "../model/input-error.js";
import { requirePositive } from "../model/validate.js";
import { BUILT_IN } from "../solver/built-in.js";
import type { Runner, Solver } from "../solver/solver.js";
import { inProcessRunner } from "./in-process.js";
import { packageFile } from "./package-files.js";
import { protocolRunner } from "./protocol.js";

/** A solver object; a shell command that speaks protocol 1; or a module, which is run in a process of its own. */
export type SolverSource = Solver | { command: string } | { module: string };

export interface SolverOptions {
  /** The built-in one by default. */
  solver?: SolverSource;
  /** Seconds that an outside solver has for one case. 10 by default. */
  timeout?: number;
  /** Holds the solver to `converges: true`, whether or not it says so itself. */
  converges?: boolean;
  /** Holds the solver to `rounding: "plain"`, whether or not it says so itself. */
  plainRounding?: boolean;
  /** Ends the run early, with a partial report. */
  signal?: AbortSignal;
}

/** Timers overflow after about 24 days. */
const LONGEST_TIMEOUT = 2e6;

async function startRunner({ solver, timeout = 10, signal }: SolverOptions): Promise<Runner> {
  const seconds = Math.min(LONGEST_TIMEOUT, requirePositive(timeout, ["timeout"]));
  if (solver === undefined) return BUILT_IN;
  if (typeof solver !== "object" || solver === null || "solve" in solver)
    return inProcessRunner(solver, seconds, signal);
  if ("module" in solver) {
    return protocolRunner(
      [process.execPath, packageFile("dist", "src", "adapters", "module-host-main.js"), solver.module],
      seconds,
      signal,
    );
  }
  if (!("command" in solver)) return inProcessRunner(solver, seconds, signal);
  if (solver.command.trim() === "") throw new InputError("the solver's command is empty");
  return protocolRunner(solver.command, seconds, signal);
}

/** What a solver says of itself, with what the caller says for it. */
export function withPromises<Info>(info: Info, { converges, plainRounding }: SolverOptions): Info {
  return { ...info, ...(converges && { converges: true }), ...(plainRounding && { rounding: "plain" }) };
}

export async function openRunner(options: SolverOptions): Promise<Runner> {
  const runner = await startRunner(options);
  return options.converges || options.plainRounding ? { ...runner, info: withPromises(runner.info, options) } : runner;
}

/** Opens the solver, and closes it however `use` ends. */
export async function withRunner<T>(options: SolverOptions, use: (runner: Runner) => Promise<T>): Promise<T> {
  const runner = await openRunner(options);
  try {
    return await use(runner);
  } finally {
    await runner.close();
  }
}
