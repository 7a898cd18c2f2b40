import { isDeepStrictEqual } from "node:util";
import type { Problem } from "../geometry/problem.js";
import type { Case, Trace } from "../model/case.js";
import { InputError } from "../model/input-error.js";
import { type CompleteInfo, type Harness, OUTSIDE, type Runner, type Solver, type Task } from "../solver/solver.js";
import { interrupted, Misbehaved, secondsFor, timedOut } from "./misbehaved.js";
import { Session } from "./session.js";
import { completeInfo, defineSolver } from "./solver-info.js";
import { taskFor } from "./task.js";

/** The error and the frames that are the solver's own. */
function describeCrash(error: unknown): Pick<Trace, "output"> & { message: string } {
  const frames = error instanceof Error ? (error.stack ?? "").split("\n").filter((line) => /^\s+at /.test(line)) : [];
  const ours = frames.findIndex((line) => line.includes("in-process."));
  return { message: `it threw ${String(error)}`, output: frames.slice(0, ours < 0 ? 5 : Math.min(ours, 5)).join("\n") };
}

function requireUntouched(task: Task, original: Task): void {
  for (const part of ["start", "instance"] as const) {
    if (!isDeepStrictEqual(task[part], original[part]))
      throw new Misbehaved("mutation", `it overwrote the caller's ${part}`);
  }
}

interface Host {
  solver: Solver;
  info: CompleteInfo;
  seconds: number;
  signal?: AbortSignal;
}

async function runCase({ solver, info, seconds, signal }: Host, testCase: Case, problem: Problem): Promise<Trace> {
  const task = taskFor(testCase, problem, info);
  const session = new Session(problem, testCase.iterations, info);
  if (signal?.aborted) return session.failed(interrupted());
  const deadline = performance.now() + 1000 * seconds;
  // Kept apart from what the solver throws, since it may catch ours and carry on.
  let offence: Misbehaved | InputError | undefined;
  let over = false;
  const guarded = <T>(call: () => T): T => {
    try {
      if (signal?.aborted) throw interrupted();
      if (over || offence !== undefined || performance.now() > deadline) throw offence ?? timedOut(seconds);
      return call();
    } catch (error) {
      if (error instanceof Misbehaved || error instanceof InputError) offence ??= error;
      throw error;
    }
  };
  const harness: Harness = {
    evaluate: (side, at, indices) => guarded(() => session.evaluate(side, at, indices)),
    project: (onto, at, index) => guarded(() => session.project(onto, at, index)),
    iterate: (x, step) => guarded(() => session.iterate(x, step)),
  };
  let timer: NodeJS.Timeout | undefined;
  let interrupt = (): void => {};
  const expiry = new Promise<never>((_, reject) => {
    interrupt = () => reject(interrupted());
    if (seconds < Infinity) timer = setTimeout(() => reject(timedOut(seconds)), 1000 * seconds);
  });
  // A solver that aborts the run and then throws never reaches the race.
  expiry.catch(() => {});
  signal?.addEventListener("abort", interrupt);
  try {
    const status = await Promise.race([solver.solve(task, harness), expiry]);
    if (offence !== undefined) throw offence;
    requireUntouched(task, taskFor(testCase, problem, info));
    return session.done(status);
  } catch (thrown) {
    if (offence instanceof InputError) throw offence;
    const error = offence ?? thrown;
    if (error instanceof Misbehaved) return session.failed(error);
    const { message, output } = describeCrash(error);
    return { ...session.failed({ kind: "crash", message }), output };
  } finally {
    over = true;
    clearTimeout(timer);
    signal?.removeEventListener("abort", interrupt);
  }
}

/**
 * Runs a solver in this thread. The time limit and the signal stop one that awaits for ever or keeps calling the harness,
 * but not a bare endless loop: for that the command line runs modules in a process of their own.
 */
export function inProcessRunner(solver: Solver, seconds: number, signal?: AbortSignal): Runner {
  const info = completeInfo(defineSolver(solver));
  return {
    info,
    abilities: OUTSIDE,
    run: (testCase, problem) =>
      runCase({ solver, info, seconds: secondsFor(seconds, testCase, problem), signal }, testCase, problem),
    close: () => {},
  };
}
