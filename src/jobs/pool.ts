import { openRunner, type SolverOptions } from "../adapters/open-runner.js";
import { packageFile } from "../adapters/package-files.js";
import { runBatch, type Suite } from "../engine/batch.js";
import type { Lane } from "../engine/lanes.js";
import { InputError } from "../model/input-error.js";
import { requireInteger } from "../model/validate.js";
import type { Runner } from "../solver/solver.js";
import type { Job } from "./suite.js";
import type { WorkerReply } from "./worker.js";

interface Lanes {
  lanes: Lane[];
  close(): Promise<unknown>;
}

/** Worker threads for the built-in solver. piscina replaces one that dies, and fails the batch that it was running. */
async function workerLanes(job: Job, workers: number): Promise<Lanes> {
  let workerData: Job;
  try {
    workerData = structuredClone(job);
  } catch {
    throw new InputError(
      "claims, families and constraints given as objects cannot be sent to workers: use `load`, or 1 worker",
    );
  }
  const { Piscina } = await import("piscina");
  const pool = new Piscina({
    filename: packageFile("dist", "src", "jobs", "worker.js"),
    workerData,
    minThreads: workers,
    maxThreads: workers,
    // Cases leave much short-lived garbage, and a worker's default nursery is small.
    resourceLimits: { maxYoungGenerationSizeMb: 48 },
  });
  // An error in a worker that has no batch concerns no case.
  pool.on("error", () => {});
  const lane: Lane = async (span) => {
    const reply: WorkerReply = await pool.run(span);
    if ("refusal" in reply) throw new InputError(reply.refusal);
    return reply.totals;
  };
  return { lanes: new Array<Lane>(workers).fill(lane), close: () => pool.destroy() };
}

/** A solver that hangs on this many cases in a row would take hours to finish, and has shown what it has to show. */
export const MOST_HANGS = 5;

/** Counts a runner's hangs, and calls `giveUp` after too many in a row. */
function watched(runner: Runner, giveUp: () => void): Runner {
  let hangs = 0;
  return {
    ...runner,
    run: async (testCase, problem) => {
      const trace = await runner.run(testCase, problem);
      hangs = trace.misbehaviour?.kind === "timeout" ? hangs + 1 : 0;
      if (hangs >= MOST_HANGS) giveUp();
      return trace;
    },
  };
}

export async function openLanes(
  job: Job,
  suite: Suite,
  first: Runner,
  options: SolverOptions & { workers?: number },
  giveUp: () => void,
): Promise<Lanes> {
  const workers = requireInteger(options.workers ?? 1, 1, 1024, ["workers"]);
  if (first.builtIn && workers > 1) return workerLanes(job, workers);
  // An outside solver is a process already, so its lanes are more processes, driven from this thread.
  const others = await Promise.all(Array.from({ length: workers - 1 }, () => openRunner(options)));
  const laneOf =
    (runner: Runner): Lane =>
    (span) =>
      runBatch(suite, runner, span, options.signal);
  return {
    lanes: [first, ...others].map((runner) => laneOf(runner.builtIn ? runner : watched(runner, giveUp))),
    close: () => Promise.all(others.map((runner) => runner.close())),
  };
}
