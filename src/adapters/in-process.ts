import { isDeepStrictEqual } from "node:util";
import type { Problem } from "../geometry/problem.js";
import type { Case, Trace } from "../model/case.js";
import type { Harness, Runner, Solver, Task } from "../solver/solver.js";
import { Misbehaved } from "./misbehaved.js";
import { Session, taskFor, timedOut } from "./session.js";
import { completeInfo, defineSolver } from "./solver-info.js";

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

async function runCase(solver: Solver, testCase: Case, problem: Problem, seconds: number): Promise<Trace> {
  const session = new Session(problem, testCase.iterations, solver.promises);
  const deadline = performance.now() + 1000 * seconds;
  // Kept apart from what the solver throws, since it may catch ours and carry on.
  let offence: Misbehaved | undefined;
  let over = false;
  const guarded = <T>(call: () => T): T => {
    try {
      if (over || offence !== undefined || performance.now() > deadline) throw offence ?? timedOut(seconds);
      return call();
    } catch (error) {
      if (error instanceof Misbehaved) offence ??= error;
      throw error;
    }
  };
  const harness: Harness = {
    evaluate: (side, at, indices) => guarded(() => session.evaluate(side, at, indices)),
    project: (onto, at, index) => guarded(() => session.project(onto, at, index)),
    iterate: (x, step) => guarded(() => session.iterate(x, step)),
  };
  let timer: NodeJS.Timeout | undefined;
  const expiry = new Promise<never>((_, reject) => {
    if (seconds < Infinity) timer = setTimeout(() => reject(timedOut(seconds)), 1000 * seconds);
  });
  try {
    const task = taskFor(testCase, problem);
    const status = await Promise.race([solver.solve(task, harness), expiry]);
    if (offence !== undefined) throw offence;
    requireUntouched(task, taskFor(testCase, problem));
    return session.done(status);
  } catch (thrown) {
    const error = offence ?? thrown;
    if (error instanceof Misbehaved) return session.failed(error);
    const { message, output } = describeCrash(error);
    return { ...session.failed({ kind: "crash", message }), output };
  } finally {
    over = true;
    clearTimeout(timer);
  }
}

/**
 * Runs a solver in this thread. The time limit stops one that awaits for ever or keeps calling the harness, but not a
 * bare endless loop: for that the command line runs modules in a process of their own.
 */
export function inProcessRunner(solver: Solver, seconds: number): Runner {
  return {
    info: completeInfo(defineSolver(solver)),
    builtIn: false,
    run: (testCase, problem) => runCase(solver, testCase, problem, seconds),
    close: () => {},
  };
}
