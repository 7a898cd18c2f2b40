import { packageFile } from "../adapters/package-files.js";
import type { Lane } from "../engine/lanes.js";
import { InputError } from "../problem/input-error.js";
import type { Job } from "./suite.js";
import type { WorkerReply } from "./worker.js";

export interface Lanes {
  lanes: Lane[];
  close(): Promise<unknown>;
}

/** Worker threads for the built-in solver. piscina replaces one that dies, and fails the batch that it was running. */
export async function workerLanes(job: Job, workers: number): Promise<Lanes> {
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
    filename: packageFile("dist", "src", "api", "worker.js"),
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
