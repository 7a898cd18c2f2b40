import { openRunner, type SolverOptions } from "../adapters/open-runner.js";
import { packageFile } from "../adapters/package-files.js";
import { InputError } from "../model/input-error.js";
import { isSparse, shapeOf } from "../model/matrix-data.js";
import { requireInteger } from "../model/validate.js";
import { emptyTotals } from "../results/totals.js";
import type { Runner } from "../solver/solver.js";
import { Batcher, type Suite } from "./batch.js";
import type { Lane } from "./lanes.js";
import type { Job } from "./suite.js";
import { resourceLimits } from "./thread-limits.js";
import type { WorkerReply } from "./worker.js";

interface Lanes {
  lanes: Lane[];
  close(): Promise<unknown>;
}

/** A batch in this thread keeps the workers waiting for their next, and the caller for its events. */
const SLICE_MS = 40;
/** How long the workers of an interrupted run have to hand in what they have. */
const LAST_CALL_MS = 300;

/** A thread takes about as long to start and warm up as this many small cases take to check. */
const CASES_A_THREAD = 500;
/** The entries of A in a small case, and in the copies that all the threads may hold together. */
const ENTRIES = { small: 64, held: 2e7 };

/** How many of the cores a check should use. An outside solver gets one process unless it asks for more. */
export function threadsWorth({ solver, given, selection }: Job, cases: number, cores: number): number {
  const sizes = given.map(({ instance: { A } }) => (isSparse(A) ? A.values.length : shapeOf(A)[0] * shapeOf(A)[1]));
  const entries = sizes.reduce((sum, size) => sum + size, 0);
  const typical = given.length > 0 ? entries / given.length : ((selection.maxDimension ?? 0) / 2) ** 2;
  const worth = (cases * Math.max(1, typical / ENTRIES.small)) / CASES_A_THREAD;
  return solver.builtIn ? Math.max(1, Math.floor(Math.min(cores, worth, cases / 4, ENTRIES.held / entries))) : 1;
}

function copyOf(job: Job): Job {
  try {
    return structuredClone(job);
  } catch {
    throw new InputError(
      "claims, families and constraints given as objects cannot be sent to workers: use `load`, or 1 worker",
    );
  }
}

/**
 * Threads for the built-in solver. piscina replaces one that dies, and fails the batch that it was running. Loaded code
 * may kill its thread, so it runs in workers only; otherwise this thread, which is warm already, takes a share.
 */
async function threadLanes(job: Job, suite: Suite, here: Lane, threads: number, signal?: AbortSignal): Promise<Lanes> {
  const workerData = copyOf(job);
  const joins = (job.selection.load ?? []).length === 0;
  const workers = joins ? threads - 1 : threads;
  // While this thread is busy, a worker needs its next batch at hand.
  const depth = joins ? 2 : 1;
  const { Piscina } = await import("piscina");
  const pool = new Piscina({
    filename: packageFile("dist", "src", "pool", "worker.js"),
    workerData,
    minThreads: workers,
    maxThreads: workers,
    concurrentTasksPerWorker: depth,
    resourceLimits,
  });
  // An error in a worker that has no batch concerns no case.
  pool.on("error", () => {});
  const waiting = new Set<(reply: WorkerReply) => void>();
  const abandon = (): void => {
    for (const answer of waiting) answer({ totals: emptyTotals(suite.claims.length) });
  };
  const lastCall = (): unknown => setTimeout(abandon, LAST_CALL_MS).unref();
  signal?.addEventListener("abort", lastCall);
  const lane: Lane = async (span) => {
    const reply = await new Promise<WorkerReply>((resolve, reject) => {
      waiting.add(resolve);
      pool
        .run(span)
        .then(resolve, reject)
        .finally(() => waiting.delete(resolve));
    });
    if ("refusal" in reply) throw new InputError(reply.refusal);
    return reply.totals;
  };
  return {
    lanes: [...new Array<Lane>(depth * workers).fill(lane), ...(joins ? [here] : [])],
    close() {
      signal?.removeEventListener("abort", lastCall);
      return pool.destroy();
    },
  };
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
  const laneOf = (runner: Runner): Lane => {
    const batcher = new Batcher(suite, runner, SLICE_MS, options.signal);
    return (span) => batcher.run(span);
  };
  if (first.builtIn && workers > 1) return threadLanes(job, suite, laneOf(first), workers, options.signal);
  // An outside solver is a process already, so its lanes are more processes, driven from this thread.
  const opened = await Promise.allSettled(Array.from({ length: workers - 1 }, () => openRunner(options)));
  const others = opened.flatMap((result) => (result.status === "fulfilled" ? [result.value] : []));
  const close = (): Promise<unknown> => Promise.all(others.map((runner) => runner.close()));
  const failed = opened.find((result) => result.status === "rejected");
  if (failed !== undefined && !options.signal?.aborted) {
    await close();
    throw failed.reason;
  }
  return {
    lanes: [first, ...others].map((runner) => laneOf(runner.builtIn ? runner : watched(runner, giveUp))),
    close,
  };
}
